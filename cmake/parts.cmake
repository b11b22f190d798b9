# The optional parts. The option of each is AUTO, ON or OFF. A part that cannot be built is left out
# with one line under AUTO, and is an error under ON.

# fcl_curves_part_option(<PART> <description>) declares FCL_CURVES_BUILD_<PART>. An enclosing
# project gets the core alone, and with the readers whatever is built on them.
function(fcl_curves_part_option part description)
  set(default AUTO)
  if(NOT PROJECT_IS_TOP_LEVEL AND NOT part MATCHES "^(ROBOT|OMPL|CLI)$")
    set(default OFF)
  endif()
  if(NOT DEFINED FCL_CURVES_BUILD_${part})
    set(FCL_CURVES_BUILD_${part} ${default} CACHE STRING "${description}: AUTO, ON or OFF")
    set_property(CACHE FCL_CURVES_BUILD_${part} PROPERTY STRINGS AUTO ON OFF)
  endif()
endfunction()

# The macros below are for a part's own CMakeLists.txt, which they leave if the part cannot be built.

# fcl_curves_leave_out(<PART> <reason>)
macro(fcl_curves_leave_out part reason)
  string(TOUPPER "${FCL_CURVES_BUILD_${part}}" _choice)
  if(NOT _choice STREQUAL "AUTO")
    message(FATAL_ERROR "FCL_CURVES_BUILD_${part} is ${_choice}, but ${reason}")
  endif()
  message(STATUS "fcl_curves: the part ${part} is left out, as ${reason}")
  return()
endmacro()

# fcl_curves_need_package(<PART> <package> [<argument of find_package>...])
macro(fcl_curves_need_package part package)
  find_package(${package} ${ARGN} QUIET)
  if(NOT ${package}_FOUND)
    string(REGEX REPLACE ";(CONFIG|COMPONENTS)" "" _wanted "${package};${ARGN}")
    string(REPLACE ";" " " _wanted "${_wanted}")
    string(STRIP "${_wanted}" _wanted)
    fcl_curves_leave_out(${part} "${_wanted} was not found")
  endif()
endmacro()

# fcl_curves_need_part(<PART> <OTHER_PART> <its target>). Turning a part off turns off those that
# are built on it.
macro(fcl_curves_need_part part other target)
  if(NOT FCL_CURVES_BUILD_IO OR NOT FCL_CURVES_BUILD_${other})
    string(TOUPPER "${FCL_CURVES_BUILD_${part}}" _choice)
    if(NOT _choice STREQUAL "AUTO")
      message(WARNING "fcl_curves: the part ${part} is left out, as it needs the part ${other}")
    endif()
    return()
  elseif(NOT TARGET ${target})
    fcl_curves_leave_out(${part} "it needs the part ${other}")
  endif()
endmacro()
