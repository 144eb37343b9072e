import pickle
from fractions import Fraction

import pytest

import halpern


def test_a_tree_in_a_file(examples):
    path = examples / "kuhn_poker.efg"
    solution = halpern.solve(path)
    assert list(solution.behavior[1]["1"]) == pytest.approx([2 / 3, 1 / 3])
    for point in (solution, {"behavior": solution.behavior}, (solution.x, solution.y)):
        low, high = map(Fraction, halpern.verify(path, point).objective)
        assert low <= Fraction(-1, 18) <= high < low + Fraction("1e-14")
    assert halpern.solve(path, start={"behavior": solution.behavior}).steps == 0
    with pytest.raises(halpern.InputError, match="from_openspiel"):
        solution.to_openspiel()


@pytest.mark.parametrize("name", ["kuhn_poker", "leduc_poker", "goofspiel(num_cards=3,imp_info=True)"])
def test_openspiel_accepts_the_policy(name):
    pyspiel = pytest.importorskip("pyspiel")
    from open_spiel.python.algorithms.exploitability import nash_conv

    tree = halpern.from_openspiel(pyspiel.load_game(name))
    solution = pickle.loads(pickle.dumps(halpern.solve(tree)))
    assert nash_conv(tree.game, solution.to_openspiel()) < 1e-9
    assert halpern.verify(tree, solution).gap[1] < 1e-9


def test_the_gap_is_openspiels_nash_conv():
    pytest.importorskip("pyspiel")
    from open_spiel.python.algorithms.exploitability import nash_conv

    tree = halpern.from_openspiel("kuhn_poker")
    rough = halpern.solve(tree, method="storm", steps=100)
    assert rough.gap > 0.01
    assert nash_conv(tree.game, tree.policy(rough)) == pytest.approx(rough.gap, abs=1e-12)


def expectiminimax(state):
    if state.is_terminal():
        return state.returns()[0]
    if state.is_chance_node():
        return sum(chance * expectiminimax(state.child(action)) for action, chance in state.chance_outcomes())
    return (max, min)[state.current_player()](expectiminimax(state.child(move)) for move in state.legal_actions())


@pytest.mark.parametrize("name", ["pig(winscore=4,horizon=4,diceoutcomes=3)", "breakthrough(rows=3,columns=2)"])
def test_perfect_information_needs_no_information_states(name):
    pytest.importorskip("pyspiel")
    from open_spiel.python.algorithms.expected_game_score import policy_value

    tree = halpern.from_openspiel(name)
    assert not tree.game.get_type().provides_information_state_string
    solution = halpern.solve(tree)
    start = tree.game.new_initial_state()
    assert solution.objective == pytest.approx(expectiminimax(start), abs=1e-12)
    policy = pickle.loads(pickle.dumps(solution.to_openspiel()))
    assert policy_value(start, [policy, policy])[0] == pytest.approx(solution.objective, abs=1e-12)


def test_a_simultaneous_move_stays_hidden_without_information_states():
    pytest.importorskip("pyspiel")
    # Two placings of the ball, and then one round in which each player has five moves.
    assert "2 and 2 information sets" in halpern.solve(halpern.from_openspiel("markov_soccer(horizon=2)")).problem


def test_other_games_are_refused():
    pytest.importorskip("pyspiel")
    with pytest.raises(halpern.InputError, match="it has 3"):
        halpern.from_openspiel("kuhn_poker(players=3)")
    with pytest.raises(halpern.InputError, match="more than 100 nodes"):
        halpern.from_openspiel("chess", most_nodes=100)
    with pytest.raises(halpern.InputError, match="imperfect information"):
        halpern.from_openspiel("dark_chess")
    with pytest.raises(halpern.InputError, match="constant-sum"):
        halpern.solve(halpern.from_openspiel("matrix_pd"))


def test_the_treeplex_is_a_prox():
    strategies = halpern.prox.treeplex([(0, 2), (1, 2)])
    problem = halpern.Problem(lambda z: z - [0, 1, 0, 1, -1], L=1, prox=strategies)
    assert halpern.solve(problem).z == pytest.approx([1, 1, 0, 1, 0], abs=1e-5)
    with pytest.raises(halpern.InputError, match="a parent from 0 to 2"):
        halpern.prox.treeplex([(0, 2), (3, 2)])
