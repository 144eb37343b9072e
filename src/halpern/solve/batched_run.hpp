#pragma once

#include "halpern/methods/run.hpp"
#include "halpern/problems/batch.hpp"

namespace halpern::detail {

/// A run on batches, which owns their oracle and counts its calls in single samples.
template <Scalar T>
class BatchedRun final : public Run<T> {
 public:
  /// `make(oracle)` gives the run.
  template <class Make>
  BatchedRun(const Oracle<T>& single, Index size, const Make& make)
      : size_(size), oracle_(single, size), run_(make(oracle_)) {}

  void advance(Steps count) override { run_->advance(count); }
  [[nodiscard]] Vector<T> point() const override { return run_->point(); }
  [[nodiscard]] Steps steps() const override { return run_->steps(); }
  [[nodiscard]] Steps oracle_calls() const override { return size_ * run_->oracle_calls(); }
  [[nodiscard]] std::string kernel() const override { return run_->kernel(); }
  [[nodiscard]] MethodState<T> state() const override { return run_->state(); }
  void restore(const MethodState<T>& state) override { run_->restore(state); }
  [[nodiscard]] Findings<T> findings() const override { return run_->findings(); }

 private:
  Index size_;
  BatchOracle<T> oracle_;
  std::unique_ptr<Run<T>> run_;
};

}  // namespace halpern::detail
