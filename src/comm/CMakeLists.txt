parakin_component(comm
  SOURCES communicator.cpp mpi_exchange.cpp placement.cpp
  USES core parareal)
target_link_libraries(parakin_comm PUBLIC parakin::mpi)
