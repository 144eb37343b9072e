#pragma once

#include "halpern/kernels/kernel_source.hpp"
#include "halpern/kernels/lazy_box.hpp"
#include "halpern/methods/adaptive.hpp"
#include "halpern/methods/storm.hpp"

namespace halpern::detail {

/// What the tuned runs share: they show their own layout as the generic stepper's state.
template <Scalar T>
class KernelRun : public Run<T> {
 public:
  [[nodiscard]] Steps steps() const override { return settings_.key.step; }
  [[nodiscard]] Steps oracle_calls() const override {
    return settings_.storm ? Storm<T>::calls_after(steps()) : steps();
  }

  [[nodiscard]] Vector<T> point() const override {
    Vector<T> z(size_);
    for (Index i = 0; i < size_; ++i) z[i] = coordinate(i).z;
    return z;
  }

  [[nodiscard]] MethodState<T> state() const override {
    MethodState<T> state{steps(), std::vector<Vector<T>>(vector_count(), Vector<T>(size_))};
    for (Index i = 0; i < size_; ++i) {
      const View seen = coordinate(i);
      state.vectors[0][i] = seen.z;
      if (!settings_.storm) continue;
      state.vectors[1][i] = seen.previous;
      state.vectors[2][i] = seen.v;
      if (control_) state.vectors[3][i] = seen.anchor;
    }
    if (control_) control_->save(state.vectors[4]);
    return state;
  }

  void restore(const MethodState<T>& state) override {
    const auto& vectors = state.vectors;
    if (state.steps < 0) throw InputError("a method's state cannot have a negative number of steps");
    require_size("the state's list of vectors", std::ssize(vectors), static_cast<Index>(vector_count()));
    for (std::size_t k = 0; k < std::min<std::size_t>(vectors.size(), 4); ++k) {
      require_size("a vector of the state", vectors[k].size(), size_);
    }
    if (control_) control_->load(vectors[4]);
    settings_.key.step = state.steps;
    const Vector<T>& anchor = control_ ? vectors[3] : *start_;
    load([&](Index i) {
      return settings_.storm ? View{vectors[0][i], vectors[1][i], vectors[2][i], anchor[i]}
                             : View{vectors[0][i], T(0), T(0), anchor[i]};
    });
  }

 protected:
  using View = typename LazyBox<T>::View;
  using ViewOf = std::function<View(Index)>;

  /// Steps that share their anchor and their paces.
  struct Piece {
    Steps count;
    bool changes = false;  ///< those differ from the last piece's; it is then one step long
    bool moves_anchor = false;
  };

  KernelRun(KernelSettings<T> settings, const Problem<T>& problem)
      : settings_(std::move(settings)), start_(&problem.start()), size_(problem.size()) {
    if (settings_.adaptive) {
      control_.emplace(problem.regularizer(), problem.start(), settings_.schedule.H, settings_.overshoots);
      settings_.schedule = with_unit_H(settings_.schedule);
    }
    settings_.schedule.validate();
    settings_.key.step = 0;
  }

  [[nodiscard]] virtual View coordinate(Index i) const = 0;
  /// Takes over a state whose number of steps is already set.
  virtual void load(const ViewOf& view_of) = 0;

  [[nodiscard]] const KernelSettings<T>& settings() const { return settings_; }
  [[nodiscard]] StepWeights<T> last_weights() const { return settings_.weights(std::max<Steps>(0, steps() - 1)); }
  void count_steps(Steps count) { settings_.key.step += count; }

  /// The next piece, of at most so many steps. The caller must take them all.
  [[nodiscard]] Piece begin_piece(Steps most) {
    if (!control_) return {most};
    const Steps t = steps();
    if (control_->review(t, [&] { return point(); }) || t == 0) return {1, true, control_->moves_anchor(t)};
    return {std::min(most, control_->next_review(t) - t)};
  }

  /// Null unless the method is `adaptive`, as is a block's tally.
  [[nodiscard]] StepControl<T>* control() { return control_ ? &*control_ : nullptr; }
  [[nodiscard]] Tally<T>* tally(std::size_t block) { return control_ ? &control_->tally(block) : nullptr; }
  /// The factor on a block's next step, and on its last.
  [[nodiscard]] T pace(std::size_t block) const { return control_ ? control_->pace(block, steps()) : T(1); }
  [[nodiscard]] T last_pace(std::size_t block) const {
    return control_ ? control_->pace(block, std::max<Steps>(0, steps() - 1)) : T(1);
  }

 private:
  [[nodiscard]] std::size_t vector_count() const { return control_ ? 5 : settings_.storm ? 3 : 1; }

  KernelSettings<T> settings_;
  const Vector<T>* start_;
  Index size_;
  std::optional<StepControl<T>> control_;
};

/// The problem's coordinates from `first` on, for a LazyBox.
template <Scalar T>
std::vector<typename LazyBox<T>::Coordinate> lazy_coordinates(const Problem<T>& problem, const Vector<T>& offset,
                                                              Index first) {
  const Bounds<T> bounds = *problem.regularizer().bounds();
  std::vector<typename LazyBox<T>::Coordinate> coordinates;
  coordinates.reserve(problem.size() - first);
  prefer_huge_pages(coordinates.data(), coordinates.capacity());
  for (Index i = first; i < problem.size(); ++i) {
    coordinates.push_back({problem.start()[i], bounds.lower[i], bounds.upper[i], offset[i]});
  }
  return coordinates;
}

}  // namespace halpern::detail
