#include "cli/main/cluster.hpp"

#ifdef HALPERN_MPI
#include <mpi.h>
#endif

#include <climits>
#include <cstdlib>

#include "halpern/error.hpp"
#include "halpern/parallel/ordered_work.hpp"

namespace halpern::cli {
namespace {

bool started_by_mpirun() {
  const char* ranks = std::getenv("OMPI_COMM_WORLD_SIZE");
  return ranks != nullptr && std::string_view(ranks) != "1";
}

#ifdef HALPERN_MPI
std::vector<std::string> exchange_by_mpi(int own_rank, int size, const std::string& mine) {
  std::vector<std::string> all(size);
  all[own_rank] = mine;
  for (int rank = 0; rank < size; ++rank) {
    std::uint64_t length = all[rank].size();
    MPI_Bcast(&length, 1, MPI_UINT64_T, rank, MPI_COMM_WORLD);
    all[rank].resize(length);
    for (std::uint64_t sent = 0; sent < length; sent += INT_MAX) {
      MPI_Bcast(&all[rank][sent], static_cast<int>(std::min<std::uint64_t>(INT_MAX, length - sent)), MPI_BYTE, rank,
                MPI_COMM_WORLD);
    }
  }
  return all;
}
#endif

}  // namespace

void join_cluster() {
  if (!started_by_mpirun()) return;
#ifdef HALPERN_MPI
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  detail::Cluster& cluster = detail::this_cluster();
  MPI_Comm_rank(MPI_COMM_WORLD, &cluster.rank);
  MPI_Comm_size(MPI_COMM_WORLD, &cluster.size);
  cluster.exchange = [rank = cluster.rank, size = cluster.size](const std::string& mine) {
    return exchange_by_mpi(rank, size, mine);
  };
#else
  throw InputError("this build has no MPI; HALPERN_MPI=1 ./run builds one that has, as does cmake -DHALPERN_MPI=ON");
#endif
}

void leave_cluster() {
#ifdef HALPERN_MPI
  if (started_by_mpirun()) MPI_Finalize();
#endif
}

}  // namespace halpern::cli
