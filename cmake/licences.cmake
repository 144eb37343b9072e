# Header-only libraries are compiled into the binaries, so their notices travel with those. The texts come from the
# packages that the build used.
function(halpern_install_licences destination)
  install(FILES LICENSE docs/dependencies.md DESTINATION ${destination})
  foreach(package libeigen3-dev librandom123-dev libcli11-dev libfmt-dev libhwy-dev nlohmann-json3-dev
                  libtomlplusplus-dev libfast-float-dev)
    if(EXISTS /usr/share/doc/${package}/copyright)
      install(FILES /usr/share/doc/${package}/copyright DESTINATION ${destination} RENAME ${package}.copyright)
    endif()
  endforeach()
endfunction()
