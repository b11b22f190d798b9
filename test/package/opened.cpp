// The plugin is opened with dlopen, after FCL has been used, and closed again.

#include <dlfcn.h>

#include <iostream>

#include "stock_world.h"

int main(int /*argc*/, char** argv) {
  if (!stockFclIgnoresUnknownGeometry()) return 1;
  void* const module = dlopen(argv[1], RTLD_NOW | RTLD_LOCAL);
  if (module == nullptr) {
    std::cerr << dlerror() << '\n';
    return 1;
  }
  StockGeometry curve;
  reinterpret_cast<decltype(&makeCurve)>(dlsym(module, "makeCurve"))(curve);
  const bool seen = stockFclSees(curve);
  curve.reset();
  dlclose(module);
  return seen && stockFclIgnoresUnknownGeometry() ? 0 : 1;
}
