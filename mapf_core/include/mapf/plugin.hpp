// The header of a native plugin. Its bindings go into `MAPF_PLUGIN(module) { ... }`, and may take
// `Workspace&` (which is `task.kernel`), `Primitives&`, `const Path&` and `PathPtr`.
#pragma once

#include "mapf/binding.hpp"

namespace mapf {

inline const KernelTable* kernel_table = nullptr;

// Refuses a plugin that does not fit the installed kernel, before it touches any object of that.
inline void connect_to_kernel() {
  const nb::object capsule = nb::module_::import_("mapf_core._kernel._native").attr("table");
  const auto* table =
      static_cast<const KernelTable*>(PyCapsule_GetPointer(capsule.ptr(), kTableName));
  if (!table) throw nb::python_error();
  const auto expect = [](const char* fault, const std::string& own, const char* installed,
                         const char* advice) {
    if (own == installed) return;
    const std::string message = std::string("this native plugin was built ") + fault + " (" + own +
                                "; the installed mapf-core has " + installed +
                                "). Build and install the plugin again" + advice;
    throw nb::import_error(message.c_str());
  };
  expect("for another version of mapf-core's kernel", kKernelVersion, table->version, ".");
  expect("by a compiler that is not compatible with mapf-core's", compiler_abi(), table->compiler,
         ", with a compiler that fits. For libc++, install the package ziglang, and set CXX to "
         "'python -E -m ziglang c++'. Or install mapf-core from source, with the same compiler.");
  kernel_table = table, process = table->process;
  nb::set_leak_warnings(false);
  translate_exceptions(*table);
}

// Passes an object of the kernel to a binding by reference.
template <class Held, Held* (*unwrap)(PyObject*)>
struct KernelCaster {
  using Value = Held;
  static constexpr auto Name = nb::detail::const_name("object");
  template <class T>
  using Cast = nb::detail::precise_cast_t<T>;
  template <class T>
  static constexpr bool can_cast() {
    return true;
  }

  bool from_python(nb::handle object, uint32_t, nb::detail::cleanup_list*) noexcept {
    return (held = unwrap(object.ptr()));
  }
  operator Held*() { return held; }
  operator Held&() { return *held; }

  Held* held = nullptr;
};

inline Workspace* workspace_in(PyObject* object) { return kernel_table->workspace(object); }
inline Primitives* primitives_in(PyObject* object) { return kernel_table->primitives(object); }
inline Path* path_in(PyObject* object) {
  PathPtr path;
  return kernel_table->path(object, &path) ? path.get() : nullptr;
}

}  // namespace mapf

namespace nanobind::detail {

template <>
struct type_caster<mapf::Workspace> : mapf::KernelCaster<mapf::Workspace, mapf::workspace_in> {};
template <>
struct type_caster<mapf::Primitives> : mapf::KernelCaster<mapf::Primitives, mapf::primitives_in> {};
template <>
struct type_caster<mapf::Path> : mapf::KernelCaster<mapf::Path, mapf::path_in> {};

// None stands for a null path.
template <>
struct type_caster<mapf::PathPtr> {
  NB_TYPE_CASTER(mapf::PathPtr, const_name("Path | None"))

  bool from_python(handle object, uint32_t, cleanup_list*) noexcept {
    value = nullptr;
    return object.is_none() || mapf::kernel_table->path(object.ptr(), &value);
  }
  static handle from_cpp(const mapf::PathPtr& path, rv_policy, cleanup_list*) noexcept {
    return mapf::kernel_table->wrap_path(&path);
  }
};

}  // namespace nanobind::detail

// Defines the package's module `_native`.
#define MAPF_PLUGIN(module)                         \
  static void bind_mapf_plugin(nanobind::module_&); \
  NB_MODULE(_native, mapf_module) {                 \
    mapf::connect_to_kernel();                      \
    bind_mapf_plugin(mapf_module);                  \
  }                                                 \
  void bind_mapf_plugin(nanobind::module_& module)
