# Stands in for CMake's own, which would describe this machine's Python instead of the wheel's.
set(Python_FOUND TRUE)
set(Python_INTERPRETER_ID Python)
set(Python_VERSION "${CROSS_PYTHON}")
set(Python_INCLUDE_DIRS "${CROSS_DIR}/include")
add_library(Python::Interpreter INTERFACE IMPORTED)

add_library(Python::Module INTERFACE IMPORTED)
if(WIN32)
  target_link_libraries(Python::Module INTERFACE "${CROSS_DIR}/python.lib")
endif()
add_library(Python::SABIModule ALIAS Python::Module)

# nanobind takes the modules' file endings from these.
set(SKBUILD_SOABI "")
set(NB_SUFFIX "${CROSS_SUFFIX}")
set(NB_SUFFIX_S "${CROSS_SUFFIX}")
