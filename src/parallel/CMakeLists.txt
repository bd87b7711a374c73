parakin_component(parallel USES drivers grid LIBRARIES parakin::hwloc)
target_link_libraries(parakin_parallel PUBLIC parakin::mpi)
