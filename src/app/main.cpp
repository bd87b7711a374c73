// The program, which only loads the command line as a module.
//
// Reading in MPI, HDF5 and their libraries can take seconds on a cluster. A program that is linked
// to them runs no code until then, and a SIGUSR1 in that time would kill it. This one needs the C
// library alone, and holds the signal back until the module can take it.
#include <dlfcn.h>

#include <csignal>
#include <cstdio>

namespace {

void hold_stop_signal() {
    sigset_t stop;
    sigemptyset(&stop);
    sigaddset(&stop, SIGUSR1);
    sigprocmask(SIG_BLOCK, &stop, nullptr);
}

// The earliest that a program can act: glibc calls this before it starts any preloaded library.
#ifdef __GLIBC__
[[gnu::used, gnu::section(".preinit_array")]] void (*const before_libraries)() = hold_stop_signal;
#endif

}  // namespace

int main(int argc, char** argv) {
    constexpr int run_failed = 3;
    hold_stop_signal();
    void* module = dlopen(PARAKIN_MODULE, RTLD_LAZY | RTLD_GLOBAL);  // MPI's plug-ins need GLOBAL
    void* entry = module != nullptr ? dlsym(module, "parakin_main") : nullptr;
    if (entry != nullptr) return reinterpret_cast<int (*)(int, char**)>(entry)(argc, argv);
    std::fprintf(stderr, "parakin: error: %s\n", dlerror());
    return run_failed;
}
