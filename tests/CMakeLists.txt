# The tests need GoogleTest, and those that drive the program need Python with pytest and h5py.
# The program itself builds without either.

find_package(GTest QUIET)
if(GTest_FOUND)
  add_subdirectory(unit)
else()
  message(STATUS "GoogleTest not found: no unit tests")
endif()
