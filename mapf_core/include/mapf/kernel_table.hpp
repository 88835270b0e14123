// All that a native plugin takes from the kernel's module at run time.
//
// A plugin holds its own copy of the kernel's code, and works on objects that the kernel made. So
// both must come from the same sources, and lay the standard library's types out alike. They need
// not have the same version of nanobind.
#pragma once

#include <nanobind/nanobind.h>

#include <string>

#include "mapf/workspace.hpp"

namespace mapf {

// A digest of the kernel's headers and shared sources, which mapf.cmake works out.
extern const char* const kKernelVersion;

constexpr const char* kTableName = "mapf_core._kernel._native.table";

struct KernelTable {
  // These two stay first in every version, so that any plugin can tell whether it fits.
  const char* version;
  const char* compiler;

  Process* process;
  PyObject* limit_reached;
  // Null, or false, for an object of another type.
  Workspace* (*workspace)(PyObject*);
  Primitives* (*primitives)(PyObject*);
  bool (*path)(PyObject*, PathPtr*);
  PyObject* (*wrap_path)(const PathPtr*);
};

// What must be equal for two compilers' objects to mix.
inline std::string compiler_abi() {
#if defined(_LIBCPP_VERSION)
  std::string abi = "libc++ ABI " + std::to_string(_LIBCPP_ABI_VERSION);
#elif defined(__GLIBCXX__)
  std::string abi = "libstdc++ ABI " + std::to_string(_GLIBCXX_USE_CXX11_ABI);
#elif defined(_MSC_VER)
  std::string abi = "MSVC " + std::to_string(_MSC_VER / 100) + " at iterator debug level " +
                    std::to_string(_ITERATOR_DEBUG_LEVEL);
#else
  std::string abi = "an unknown standard library";
#endif
#if defined(__MINGW32__)
  abi += " for MinGW";
#endif
#if defined(_GLIBCXX_DEBUG)
  abi += " in debug mode";
#endif
  abi += ", layout";
  for (size_t size : {sizeof(Workspace), sizeof(Graph), sizeof(Path), sizeof(Journey)})
    abi += " " + std::to_string(size);
  return abi;
}

inline void translate_exceptions(const KernelTable& table) {
  const auto translate = [](const std::exception_ptr& thrown, void* limit_reached) {
    try {
      std::rethrow_exception(thrown);
    } catch (const LimitReached& limit) {
      PyErr_SetString(static_cast<PyObject*>(limit_reached), limit.what());
    } catch (const PythonRaised& raised) {
      raised.restore();
    }
  };
  nanobind::register_exception_translator(translate, table.limit_reached);
}

}  // namespace mapf
