parakin_component(parallel USES drivers grid)
target_link_libraries(parakin_parallel PUBLIC parakin::mpi)
