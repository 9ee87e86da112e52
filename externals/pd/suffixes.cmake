# The endings of an external's file, for each precision of Pd.
# Pd 0.53 knows only the short suffixes, and a double-precision Pd only those that name its platform.
string(TOLOWER "${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}" platform)
string(REPLACE x86_64 amd64 platform ${platform})
string(REPLACE aarch64 arm64 platform ${platform})
set(suffix_64 .${platform}-64.so)
if(APPLE)
  set(suffix_32 .pd_darwin)
elseif(WIN32)
  set(suffix_32 .dll)
  set(suffix_64 .${platform}-64.dll)
else()
  set(suffix_32 .pd_linux)
endif()
