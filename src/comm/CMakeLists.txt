parakin_component(comm
  SOURCES cgroup.cpp communicator.cpp mpi_exchange.cpp mpi_group.cpp placement.cpp
  USES core mesh parareal)
target_link_libraries(parakin_comm PUBLIC parakin::mpi)
