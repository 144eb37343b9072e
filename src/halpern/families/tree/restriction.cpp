#include "halpern/families/tree/restriction.hpp"

namespace halpern::detail {

Restriction::Restriction(const SequenceForm<double>& whole, Vector<double> allowed)
    : allowed_(std::move(allowed)), rows_(whole.offset(1)), place_(whole.size()), is_own_(whole.size()) {
  std::vector<bool> pays(whole.size());
  for_each_entry(whole.payoff(), [&](Index i, Index j, double /*entry*/) {
    if (allowed_[i] > 0 && allowed_[rows_ + j] > 0) pays[i] = pays[rows_ + j] = true;
  });
  for (const int player : {0, 1}) {
    const Index offset = whole.offset(player);
    const auto& sets = whole.players()[player].sets();
    const auto set_pays = [&](const Treeplex::InformationSet& set) {
      const auto end = pays.begin() + offset + set.end;
      return std::find(pays.begin() + offset + set.first, end, true) != end;
    };
    for (const auto& set : sets | boost::adaptors::reversed) {
      if (set_pays(set)) pays[offset + set.parent] = true;
    }
    for (const auto& set : sets) {
      const Index actions = (allowed_.segment(offset + set.first, set.end - set.first).array() > 0).count();
      const bool kept = actions > 1 && set_pays(set);
      Index place = place_[offset + set.parent];
      if (kept) place = players_[player].add(place, actions);
      for (Index a = offset + set.first; a < offset + set.end; ++a) {
        if (allowed_[a] == 0) continue;
        is_own_[a] = kept;
        place_[a] = kept ? place++ : place;
      }
    }
  }
}

}  // namespace halpern::detail
