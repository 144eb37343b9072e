#include "halpern/version.hpp"

namespace halpern {

std::string_view version() { return HALPERN_VERSION; }

}  // namespace halpern
