# All of Parakin's dependencies. Register the site's MPI first: spack external find openmpi
spack:
  specs:
    - "cmake@3.22:"
    - mpi
    - hdf5 +mpi +hl
    - zlib-api
    - cli11
    - eigen
    - fftw ~mpi
    - fmt
    - "highway@1.0.3:"
    - hwloc
    - metis
    - "muparser@2.3.3:"
    - nlohmann-json
    - openblas
    - py-tqdm
    - suite-sparse
    - yaml-cpp
  view: true
  concretizer:
    unify: true
