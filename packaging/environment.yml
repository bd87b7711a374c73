# The small libraries, for a cluster without root. The compiler, MPI and HDF5 stay the site's.
name: parakin
channels: [conda-forge, nodefaults]
dependencies: [cli11, eigen, fftw=*=nompi*, fmt, libhwloc, libhwy, metis, muparser, nlohmann_json,
  openblas, suitesparse>=7, tqdm, yaml-cpp]
