#pragma once

#include "certify/rates/statement/stage.hpp"

namespace halpern::detail::rates {

/// A quadratic in a stage's vectors whose mean the assumptions make at least 0. Δ is the i-th less the j-th.
struct Fact {
  enum class Kind {
    distance,  ///< D² − ‖z₀ − z*‖²

    // i and j count the evaluations of G.
    lipschitz,   ///< L² ‖Δz‖² − ‖ΔG‖²
    monotone,    ///< ⟨Δz, ΔG⟩ − μ ‖Δz‖², if μ > 0 or ρ ≥ 0
    comonotone,  ///< ⟨Δz, ΔG⟩ − ρ ‖ΔG‖²

    // i, j and k count those of ∂r.
    subgradients,  ///< ⟨Δz, Δs⟩
    cycle,         ///< ⟨s_i, z_i − z_j⟩ + ⟨s_j, z_j − z_k⟩ + ⟨s_k, z_k − z_i⟩

    // i and j are the basis vectors of noises e, and N is their batch.
    variance,    ///< σ² + B² ‖z_i − z₀‖² − N ‖e_i‖²
    shared,      ///< Λ² ‖Δz‖² − ‖ΔG‖² − N ‖Δe‖², for two points of one sample
    orthogonal,  ///< ⟨e_i, known⟩, whose mean is exactly 0
  };
  Kind kind;
  int i = 0;
  int j = 0;
  int k = 0;
  Form known{};  ///< it has only basis vectors from before the sample
};

/// In the basis that the shears give. Throws std::logic_error unless it is a fact about this stage.
Quadratic quadratic_of(const Fact& fact, const Setting& setting, const Stage& stage, const std::vector<Shear>& shears);

}  // namespace halpern::detail::rates
