# Builds native modules on mapf-core's kernel. The built-in plugins use it as any other does:
#
#   mapf_add_native(PACKAGE SOURCES...)
#
# installs PACKAGE/_native, where PACKAGE is the package's folder in the wheel.

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

# The kernel's shared code is compiled here, so that no binary has to suit the plugin's compiler.
get_filename_component(mapf_kernel_dir "${CMAKE_CURRENT_LIST_DIR}/../_kernel/src" ABSOLUTE)
add_library(mapf_kernel STATIC)
file(GLOB_RECURSE mapf_digested CONFIGURE_DEPENDS "${CMAKE_CURRENT_LIST_DIR}/mapf/*.hpp")
foreach(folder common graphs collisions low_level mdd)
  file(GLOB mapf_sources CONFIGURE_DEPENDS "${mapf_kernel_dir}/${folder}/*.cpp")
  target_sources(mapf_kernel PRIVATE ${mapf_sources})
  set_source_files_properties(${mapf_sources} PROPERTIES UNITY_GROUP ${folder})
  list(APPEND mapf_digested ${mapf_sources})
endforeach()

set(mapf_digest "")
foreach(file ${mapf_digested})
  file(SHA1 "${file}" mapf_file_digest)
  string(SHA1 mapf_digest "${mapf_digest}${mapf_file_digest}")
endforeach()
string(SUBSTRING "${mapf_digest}" 0 12 mapf_digest)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${mapf_digested})
file(CONFIGURE OUTPUT mapf_version.cpp @ONLY CONTENT
     "namespace mapf { extern const char* const kKernelVersion = \"@mapf_digest@\"; }\n")
target_sources(mapf_kernel PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/mapf_version.cpp")

target_compile_features(mapf_kernel PUBLIC cxx_std_17)
target_include_directories(mapf_kernel PUBLIC "${CMAKE_CURRENT_LIST_DIR}" PRIVATE "${mapf_kernel_dir}")
target_link_libraries(mapf_kernel PUBLIC Threads::Threads)
set_target_properties(mapf_kernel PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden
                                             UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
if(MSVC)
  target_compile_options(mapf_kernel PUBLIC /permissive- /utf-8 /bigobj)
else()
  # Fused multiply-adds would make near-touching discs collide on some processors only.
  target_compile_options(mapf_kernel PUBLIC -Wall -Wextra -ffp-contract=off)
endif()

function(mapf_add_native package)
  string(MAKE_C_IDENTIFIER "${package}" target)
  # Modules share nothing of nanobind's, since each may have its own version and C++ runtime. The
  # stable ABI is used only if the project's `wheel.py-api` asks for it.
  nanobind_add_module(${target} NOMINSIZE NOSTRIP STABLE_ABI NB_DOMAIN ${target} ${ARGN})
  # nanobind's own library, whatever its name, takes half as long as one unit.
  get_target_property(nanobind ${target} LINK_LIBRARIES)
  list(FILTER nanobind INCLUDE REGEX "^nanobind")
  set_target_properties(${nanobind} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  if(nanobind MATCHES "abi3" AND NOT MSVC)
    # It counts on Python.h for this header, which the stable ABI leaves out.
    target_compile_options(${nanobind} PUBLIC "SHELL:-include stdio.h")
  endif()
  target_link_libraries(${target} PRIVATE mapf_kernel)
  set_target_properties(${target} PROPERTIES
                        OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}/${target}")
  install(TARGETS ${target} LIBRARY DESTINATION "${package}")
endfunction()
