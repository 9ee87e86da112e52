# zig's linker makes no macOS bundles. Pd opens a dynamic library just as well.
set(CMAKE_SHARED_MODULE_CREATE_C_FLAGS -shared)
if(APPLE)
  # Without spare room in the header, signing a binary later would overwrite its code.
  string(APPEND CMAKE_SHARED_MODULE_CREATE_C_FLAGS " -Wl,-headerpad_max_install_names")
endif()
