"""Print the Fortran module that declares thrustline.h. `make stub` stores it beside the header."""

import re
import textwrap
from pathlib import Path

HEADER = Path(__file__).parent.parent / "cpp" / "include" / "thrustline.h"

TYPES = {
    "int": "integer(c_int)",
    "int64_t": "integer(c_int64_t)",
    "uint8_t": "integer(c_int8_t)",
    "double": "real(c_double)",
}
# What C's types do not say: the pointers to one number, and the arrays that may be NULL.
SCALARS = {"factor", "thrust", "snap_through", "axles", "patches", "reverse", "tie_force"}
OPTIONAL = {"greatest", "cases", "sides"}

MODULE = """\
! The C interface, for Fortran 2018. Compile this file with your program. thrustline.h describes
! each function. A handle is a type(c_ptr), and an array that may be NULL is optional.
! Written by tools/fortran_module.py.
module thrustline
  use, intrinsic :: iso_c_binding
  implicit none

  real(c_double), parameter :: THRUSTLINE_FIXED = huge(1.0_c_double), THRUSTLINE_PINNED = 0
{constants}

  interface
{functions}
  end interface

contains

  ! The text of a string that a function returned.
  function thrustline_text(string) result(text)
    type(c_ptr), intent(in) :: string
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    interface
      integer(c_size_t) function strlen(string) bind(c)
        import :: c_ptr, c_size_t
        type(c_ptr), value :: string
      end function
    end interface
    call c_f_pointer(string, letters, [strlen(string)])
    allocate (character(size(letters)) :: text)
    text = transfer(letters, text)
  end function
end module
"""


def declare(parameter):
    """The name of a C parameter, and its Fortran declaration."""
    if callback := re.search(r"\(\*(\w+)\)", parameter):
        return callback[1], f"type(c_funptr), value :: {callback[1]}"
    const, kind, stars, name = re.fullmatch(r"(const )?(\w+)(.*?) (\w+)", parameter).groups()
    if kind not in TYPES:
        passing = {"*": "value :: {}", "**": "intent(out) :: {}", "* const*": "intent(in) :: {}(*)"}
        return name, "type(c_ptr), " + passing[stars].format(name)
    if not stars:
        return name, f"{TYPES[kind]}, value :: {name}"
    intent = f"intent({'in' if const else 'out'})" + ", optional" * (name in OPTIONAL)
    return name, f"{TYPES[kind]}, {intent} :: {name}" + "(*)" * (name not in SCALARS)


def interface(result, name, parameters):
    pairs = [declare(each) for each in parameters.split(", ") if each != "void"]
    kind = "subroutine" if result == "void" else "function"
    prefix = "" if result == "void" else TYPES.get(result, "type(c_ptr)") + " "
    first = f"{prefix}{kind} {name}({', '.join(name for name, _ in pairs)}) bind(c)"
    lines = [" &\n        ".join(textwrap.wrap(first, 90)), "  import"]
    lines += [f"  {declaration}" for _, declaration in pairs] + [f"end {kind}"]
    return "\n".join(f"    {line}" for line in lines)


def module():
    code = re.sub(r"/\*.*?\*/", "", HEADER.read_text("utf-8"), flags=re.S)
    constants = re.findall(r"(THRUSTLINE_\w+)(?: =)? (-?\d+)\b(?!\.)", code)
    code = re.sub(r"\s+", " ", re.sub(r"(?m)^#.*", "", code)).replace("( ", "(")
    functions = re.findall(r"(\w+\*?) (thrustline_\w+)\((.*?)\);", code)
    return MODULE.format(
        constants="\n".join(f"  integer(c_int), parameter :: {n} = {v}" for n, v in constants),
        functions="\n".join(interface(*function) for function in functions),
    )


if __name__ == "__main__":
    print(module(), end="")
