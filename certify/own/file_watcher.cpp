#include "certify/own/file_watcher.hpp"

#include "certify/campaign/planted.hpp"
#include "certify/own/odometer.hpp"
#include "certify/own/test_claims.hpp"
#include "claims/watch/gauge.hpp"
#include "halpern/parallel/interruption.hpp"
#include "halpern/solve/built_in.hpp"

namespace halpern::detail::claims {
namespace {

using recurrence::Node, recurrence::Op;

/// A sample is wanted at a point where the oracle's constants need not hold.
struct OutsideDomain {};

template <Scalar T>
class FileWatcher {
 public:
  FileWatcher(const FileSubject& subject, const Instance& instance, const Planted<T>& planted, Steps steps)
      : subject_(subject),
        file_(file_of(subject.method)),
        planted_(planted),
        oracle_(*planted.oracle),
        constants_(oracle_.constants()),
        zero_(Vector<T>::Zero(planted.solution.size())),
        only_in_domain_(instance.noise >= NoiseKind::columns && instance.noise <= NoiseKind::played),
        key_{instance.seed},
        most_work_(most_ways + work_per_step * static_cast<double>(steps)),
        scalars_(
            subject.tape.file,
            recurrence::constants_of<T>(
                {.oracle = oracle_, .constants = constants_, .mu = subject.problems.mu, .rho = subject.problems.rho}),
            rounded(subject.given)) {}

  WatchedRun watch(Steps steps) {
    WatchedRun run{std::vector<std::vector<Sides>>(subject_.claims.size()), constants_text()};
    try {
      subject_.tape.start.prepare(scalars_, std::nullopt);
      move_on(file_.start, world_of(file_.start, nullptr));
      for (Steps t = 0; t < steps; ++t) {
        throw_if_interrupted();
        subject_.tape.step.prepare(scalars_, t);
        std::vector<World> worlds{world_of(file_.step, nullptr)};
        const bool summed = std::ranges::any_of(subject_.claims, [&](auto* claim) { return averages(*claim); }) &&
                            add_all_outcomes(worlds);
        for (std::size_t k = 0; k < subject_.claims.size(); ++k) {
          run.sides[k].push_back(sides_of(*subject_.claims[k], t, worlds, summed));
        }
        move_on(file_.step, worlds.front());
        run.work = work_ * (std::same_as<T, double> ? 1 : work_in_mpfr);
      }
    } catch (const OutsideDomain&) {
      return run;
    }
    return run;
  }

 private:
  /// The outcomes that a run's expectations may sum over, in the mean.
  static constexpr double work_per_step = 128;
  static constexpr double work_per_member = 1.0 / 16;  // of a batch

  /// The values of the nodes for one draw of the step's samples.
  struct World {
    T probability;
    std::vector<Vector<T>> vectors;
    std::map<int, T> of_claim{};  ///< the scalars that only a claim has, and that vary
  };

  /// An enumeration of a step's draws.
  struct Script {
    Odometer odometer{};
    double ways = 1;
  };

  static Parameters<T> rounded(const std::map<std::string, Rational>& given) {
    Parameters<T> parameters;
    for (const auto& [name, value] : given) parameters[name] = from_rational<T>(value);
    return parameters;
  }

  [[nodiscard]] std::string constants_text() const {
    const Constants<T>& known = constants_;
    std::string text = "L = " + to_string(known.L, 9);
    if (subject_.method.info().draws_samples) {
      text += ", B = " + to_string(known.B, 9) + ", sigma = " + to_string(known.sigma, 9);
      if (known.Lambda) text += ", Lambda = " + to_string(*known.Lambda, 9);
    }
    return text + ", D = " + to_string(length(minus(planted_.problem->start(), planted_.solution)), 9);
  }

  void move_on(const recurrence::Update& update, const World& world) {
    state_.clear();
    for (const int id : update.next) state_.push_back(world.vectors[id]);
  }

  [[nodiscard]] const T& scalar(const World& world, int id) const {
    const auto own = world.of_claim.find(id);
    return own == world.of_claim.end() ? scalars_[id] : own->second;
  }

  [[nodiscard]] Vector<T> vector_of(const Node& node, const World& world) const {
    const auto vector = [&](int id) -> const Vector<T>& { return world.vectors[id]; };
    switch (node.op) {
      case Op::anchor:
        return planted_.problem->start();
      case Op::solution:
        return planted_.solution;
      case Op::state:
        return state_[node.index];
      case Op::add:
        return plus_multiple(vector(node.left), T(1), vector(node.right));
      case Op::subtract:
        return minus(vector(node.left), vector(node.right));
      case Op::negate:
        return minus(zero_, vector(node.left));
      case Op::multiply:
        return plus_multiple(zero_, scalar(world, node.left), vector(node.right));
      case Op::divide:
        return plus_multiple(zero_, 1 / scalar(world, node.right), vector(node.left));
      case Op::apply:
        return (*planted_.problem)(vector(node.left));
      case Op::prox: {
        const T& step = scalar(world, node.right);
        if (!(step > 0 && isfinite(step))) return plus_multiple(zero_, infinity<T>(), zero_);  // in a claim
        Vector<T> point = vector(node.left);
        planted_.problem->regularizer().prox(step, view(point));
        return point;
      }
      default:
        return zero_;
    }
  }

  /// Without a script the samples are the run's own.
  World world_of(const recurrence::Update& update, Script* script) {
    ++work_;
    World world{T(script ? 1 : 0), std::vector<Vector<T>>(file_.nodes.size())};
    for (const int id : update.nodes) {
      const Node& node = file_.nodes[id];
      if (!node.is_vector || world.vectors[id].size() > 0) continue;
      if (node.op == Op::sample) {
        draw(file_.sharing_sample(update.nodes, id), script, world);
      } else {
        world.vectors[id] = vector_of(node, world);
      }
    }
    return world;
  }

  void draw(const std::vector<int>& ids, Script* script, World& world) {
    const auto point = [&](int id) -> const Vector<T>& { return world.vectors[file_.nodes[id].left]; };
    const Steps size = scalars_.batch(file_.nodes[ids.front()].right);
    for (const int id : ids) {
      if (only_in_domain_ && !planted_.problem->regularizer().contains(view(point(id)))) throw OutsideDomain{};
      world.vectors[id] = zero_;
    }
    Vector<T> estimate = zero_;
    const auto add = [&](const Sample& sample, Steps times) {
      throw_if_interrupted();
      for (const int id : ids) {
        oracle_.evaluate(point(id), sample, estimate);
        world.vectors[id] = plus_multiple(world.vectors[id], T(times) / T(size), estimate);
      }
    };
    if (script) return choose_batch(oracle_.outcomes(point(ids.front())), size, *script, world.probability, add);
    work_ += work_per_member * static_cast<double>(size - 1);
    for (Steps member = 0; member < size; ++member, ++key_.step) add(oracle_.draw(key_, point(ids.front())), 1);
  }

  /// A batch's mean depends only on how often each outcome is in it, so the script goes through those counts.
  template <class Add>
  void choose_batch(const std::vector<Outcome<T>>& outcomes, Steps size, Script& script, T& probability, Add add) {
    if (outcomes.size() == 1) return add(outcomes.front().sample, size);
    for (std::size_t k = 1; k < outcomes.size(); ++k) {
      script.ways *= 1 + static_cast<double>(size) / static_cast<double>(k);
    }
    if (outcomes.empty() || script.ways > most_ways) throw TooManyDraws{};
    if (size == 1) {
      const Outcome<T>& chosen = outcomes[script.odometer.choose(outcomes.size())];
      probability *= chosen.probability;
      return add(chosen.sample, 1);
    }
    // The multinomial's factors are far beyond the range of a double.
    const Precision bits(std::min(precision_of<T>() + 16, largest_precision));
    if (factorials_.empty()) factorials_.emplace_back(1);
    while (std::ssize(factorials_) <= size) factorials_.push_back(factorials_.back() * factorials_.size());
    BigFloat chance = factorials_[size];
    for (std::size_t k = 0; size > 0; ++k) {
      const Steps count = k + 1 == outcomes.size() ? size : static_cast<Steps>(script.odometer.choose(size + 1));
      if (count == 0) continue;
      chance *= pow(BigFloat(outcomes[k].probability), BigFloat(count)) / factorials_[count];
      add(outcomes[k].sample, count);
      size -= count;
    }
    probability *= static_cast<T>(chance);
  }

  /// False if there are too many.
  bool add_all_outcomes(std::vector<World>& worlds) try {
    Script script;
    do {
      script.ways = 1;
      worlds.push_back(world_of(file_.step, &script));
      if (worlds.size() == 2 && script.ways > std::max(most_work_ - work_, work_per_step)) throw TooManyDraws{};
    } while (script.odometer.advance());
    return true;
  } catch (const TooManyDraws&) {
    return false;
  }

  [[nodiscard]] bool averages(const recurrence::Inequality& claim) const {
    return std::ranges::any_of(claim.nodes, [&](int id) { return file_.nodes[id].op == Op::mean; });
  }

  void evaluate(int id, Steps t, World& world) const {
    const Node& node = file_.nodes[id];
    if (node.is_vector) {
      world.vectors[id] = vector_of(node, world);
    } else if (node.op == Op::t) {
      world.of_claim[id] = T(t);
    } else if (node.op == Op::norm) {
      world.of_claim[id] = length(world.vectors[node.left]);
    } else if (node.op == Op::dot) {
      world.of_claim[id] = inner(world.vectors[node.left], world.vectors[node.right]);
    } else {
      const int right = node.right == recurrence::no_node ? node.left : node.right;
      world.of_claim[id] = recurrence::computed(node.op, scalar(world, node.left), scalar(world, right));
    }
  }

  void average(int id, std::span<World> worlds) const {
    const Node& node = file_.nodes[id];
    Vector<T> vector = zero_;
    T number(0);
    for (const World& world : worlds) {
      if (world.probability == 0) continue;
      if (node.is_vector) vector = plus_multiple(vector, world.probability, world.vectors[node.left]);
      if (!node.is_vector) number += world.probability * scalar(world, node.left);
    }
    for (World& world : worlds) {
      if (node.is_vector) world.vectors[id] = vector;
      if (!node.is_vector) world.of_claim[id] = number;
    }
  }

  Sides sides_of(const recurrence::Inequality& claim, Steps t, std::span<World> worlds, bool summed) const {
    if (!constants_.Lambda && file_.uses(recurrence::Constant::Lambda, claim.nodes)) return {};
    if (!averages(claim)) {
      worlds = worlds.first(1);
    } else if (!summed) {
      return {Sides::Kind::untested};
    }
    for (const int id : claim.nodes) {
      if (!file_.nodes[id].varies) continue;
      if (file_.nodes[id].op == Op::mean) {
        average(id, worlds);
      } else {
        for (World& world : worlds) evaluate(id, t, world);
      }
    }
    return {worlds.size() > 2 ? Sides::Kind::averaged : Sides::Kind::direct, scalar(worlds.front(), claim.left),
            scalar(worlds.front(), claim.right)};
  }

  const FileSubject& subject_;
  const recurrence::Recurrence& file_;
  const Planted<T>& planted_;
  const Oracle<T>& oracle_;
  Constants<T> constants_;
  Vector<T> zero_;
  bool only_in_domain_;
  RandomKey key_;
  double most_work_;
  double work_ = 0;
  recurrence::Coefficients<T> scalars_;
  std::vector<Vector<T>> state_;
  std::vector<BigFloat> factorials_;
};

}  // namespace

template <Scalar T>
WatchedRun watch_file(const FileSubject& subject, const Instance& instance, Steps steps) {
  const Planted<T> planted = plant<T>(instance, subject.problems);
  if (!why_not(subject.method, *planted.oracle).empty()) return {};
  return FileWatcher<T>(subject, instance, planted, steps).watch(steps);
}

template WatchedRun watch_file<double>(const FileSubject&, const Instance&, Steps);
template WatchedRun watch_file<BigFloat>(const FileSubject&, const Instance&, Steps);

}  // namespace halpern::detail::claims
