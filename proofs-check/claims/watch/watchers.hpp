#pragma once

#include "claims/sharp.hpp"
#include "claims/watch/ledger.hpp"
#include "claims/watch/trial.hpp"

/// Each watcher runs steppers or visits points, measures, and hands the claims' statements to the ledger.
namespace halpern::detail::claims {

template <Scalar T>
void watch_operator(const Trial<T>& trial, const Setting<T>& s, Ledger<T>& ledger);

/// Fact D.4 or D.5, at every step of a run and at ever sparser t far beyond it.
template <Scalar T>
void watch_facts(Method method, const Trial<T>& trial, const Setting<T>& s, Ledger<T>& ledger);

template <Scalar T>
void watch_reference(const Trial<T>& trial, Setting<T> s, Ledger<T>& ledger);

template <Scalar T>
void watch_single_call(const Trial<T>& trial, const Setting<T>& s, Ledger<T>& ledger);

template <Scalar T>
void watch_regret(const Trial<T>& trial, const Setting<T>& s, Ledger<T>& ledger);

template <Scalar T>
void watch_storm(const Trial<T>& trial, const Setting<T>& s, Ledger<T>& ledger);

/// For a problem with a bounded domain.
template <Scalar T>
void watch_moving_anchor(const Trial<T>& trial, Setting<T> s, Ledger<T>& ledger);

/// What certify_schedule promises for this run, if it can certify it and the ledger wants to know.
template <Scalar T>
std::optional<CertifiedRate<T>> certified_rate(Method method, const Setting<T>& s, Ledger<T>& ledger);

/// Steps the noise-free sequence and measures the step.
template <Scalar T>
Step<T> advance_reference(const Trial<T>& trial, const Setting<T>& s, Stepper<T>& reference, Steps steps_of_rounding);

}  // namespace halpern::detail::claims
