"""OpenSpiel's games as game trees, and solutions as its policies. OpenSpiel is imported only where it is used."""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from typing import Any

from halpern._errors import InputError


def _quoted(text: object) -> str:
    printable = "".join(c if c.isprintable() else " " for c in str(text)) if not str(text).isprintable() else str(text)
    return '"' + printable.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _probability(value: float) -> str:
    """The simple fraction that this is the nearest double to, if there is one."""
    simple = Fraction(value).limit_denominator(1_000_000)
    return str(simple) if float(simple) == value else repr(value)


def _information_state(state: Any) -> str:
    return str(state.information_state_string(state.current_player()))


def _seen_history(state: Any) -> str:
    """With perfect information a player knows every move, except the other's in the same simultaneous round."""
    history = state.history()
    if state.current_player() == 1 and str(state).startswith("Partial joint action:"):
        history = history[:-1] if history and state.full_history()[-1].player == 0 else history
    return ", ".join(map(str, history))


class GameTree:
    """An OpenSpiel game as a problem; from_openspiel makes it. `game` is the game, in turns if it had none."""

    def __init__(self, game: Any, most_nodes: int) -> None:
        self.game = game
        # For each player, from an information state to its set's number and its actions.
        self._sets: list[dict[str, tuple[int, list[int]]]] = [{}, {}]
        self._chance_sets: dict[tuple[tuple[int, float], ...], int] = {}
        self._outcomes: dict[tuple[float, ...], int] = {}
        lines = [f'EFG 2 R {_quoted(game)} {{ "player 0" "player 1" }}']
        key_of = self._key_of
        for state in self._states():
            if len(lines) > most_nodes:
                raise InputError(f"{game} has more than {most_nodes} nodes; raise most_nodes, or take a smaller game")
            lines.append(self._node(state, key_of))
        self._text = "\n".join(lines).encode()

    def __repr__(self) -> str:
        return f"<GameTree: {self.game}>"

    @property
    def _key_of(self) -> Callable[[Any], str]:
        return _information_state if self.game.get_type().provides_information_state_string else _seen_history

    def _states(self) -> Iterator[Any]:
        waiting = [self.game.new_initial_state()]
        while waiting:
            state = waiting.pop()
            yield state
            actions = (
                [action for action, _ in state.chance_outcomes()] if state.is_chance_node() else state.legal_actions()
            )
            waiting += map(state.child, reversed(actions))

    def _node(self, state: Any, key_of: Callable[[Any], str]) -> str:
        if state.is_terminal():
            returns = tuple(map(float, state.returns()))
            number = self._outcomes.setdefault(returns, len(self._outcomes) + 1)
            return f't "" {number} "" {{ {returns[0]!r} {returns[1]!r} }}'
        if state.is_chance_node():
            moves = tuple(map(tuple, state.chance_outcomes()))
            if moves in self._chance_sets:
                return f'c "" {self._chance_sets[moves]} 0'
            number = self._chance_sets[moves] = len(self._chance_sets) + 1
            listed = " ".join(f'"{action}" {_probability(float(probability))}' for action, probability in moves)
            return f'c "" {number} "" {{ {listed} }} 0'

        player, actions = state.current_player(), state.legal_actions()
        key = key_of(state)
        sets = self._sets[player]
        if key in sets:
            if sets[key][1] != actions:
                raise InputError(f"the information state {key!r} has different legal actions in different histories")
            return f'p "" {player + 1} {sets[key][0]} 0'
        sets[key] = len(sets) + 1, actions
        listed = " ".join(_quoted(state.action_to_string(player, action)) for action in actions)
        return f'p "" {player + 1} {len(sets)} {_quoted(key)} {{ {listed} }} 0'

    def policy(self, solution: Mapping[str, Any]) -> Any:
        """A solution's `behavior` as an open_spiel.python.policy.TabularPolicy for `game`.

        For a game without information-state strings it is a plain Policy: a table would be keyed by observations, which
        can be the same where the best moves differ.
        """
        from open_spiel.python.policy import TabularPolicy

        tables: list[dict[str, dict[int, float]]] = [{}, {}]
        for table, sets, behavior in zip(tables, self._sets, solution["behavior"], strict=True):
            for key, (number, actions) in sets.items():
                shares = behavior.get(str(number), ())
                if len(behavior) != len(sets) or len(shares) != len(actions):
                    raise InputError(f"the solution is not one of {self.game}")
                table[key] = dict(zip(actions, map(float, shares), strict=True))
        if self._key_of is _seen_history:
            return _history_policy(self.game, tables)
        policy = TabularPolicy(self.game)
        for table in tables:
            for key, moves in table.items():
                policy.policy_for_key(key)[list(moves)] = list(moves.values())
        return policy


def _history_policy(game: Any, tables: list[dict[str, dict[int, float]]]) -> Any:
    from open_spiel.python.policy import Policy

    class HistoryPolicy(Policy):  # type: ignore[misc]
        def action_probabilities(self, state: Any, player_id: int | None = None) -> dict[int, float]:
            return dict(tables[state.current_player()][_seen_history(state)])

        def __reduce__(self) -> tuple[Any, ...]:
            return _history_policy, (game, tables)

    return HistoryPolicy(game, [0, 1])


def from_openspiel(game: Any, *, most_nodes: int = 5_000_000) -> GameTree:
    """The problem of a two-player constant-sum OpenSpiel game, or of the game with this name. It walks the whole tree.

    tree = from_openspiel(pyspiel.load_game("leduc_poker"))
    policy = solve(tree).to_openspiel()
    """
    try:
        import pyspiel
    except ImportError as error:
        raise ImportError("from_openspiel needs OpenSpiel: pip install open_spiel") from error
    if isinstance(game, str):
        game = pyspiel.load_game(game)
    if not isinstance(game, pyspiel.Game):
        raise TypeError("from_openspiel takes a game, as pyspiel.load_game gives, or its name")
    if game.num_players() != 2:
        raise InputError(f"{game} is not a two-player game: it has {game.num_players()}")
    if game.get_type().chance_mode == pyspiel.GameType.ChanceMode.SAMPLED_STOCHASTIC:
        raise InputError(f"{game} only samples its chance moves, and does not list them")
    hides_moves = game.get_type().information == pyspiel.GameType.Information.IMPERFECT_INFORMATION
    if hides_moves and not game.get_type().provides_information_state_string:
        raise InputError(f"{game} has imperfect information, but no information states to say what a player knows")
    if game.get_type().dynamics == pyspiel.GameType.Dynamics.SIMULTANEOUS:
        game = pyspiel.convert_to_turn_based(game)
    return GameTree(game, most_nodes)
