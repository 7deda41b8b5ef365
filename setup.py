"""Compiles the inner loops. Without a C compiler they still run, as plain Python."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_namespace_packages, setup
from setuptools.command.build_ext import build_ext


class BuildBesideSource(build_ext):
    """In a checkout, `python run.py` imports the source tree, so it gets the binaries too."""

    def run(self) -> None:
        self.parallel = self.parallel or True
        super().run()
        if not self.inplace:
            self.copy_extensions_to_source()


# Cython's code for arrays is most of a kernel, so it is compiled and loaded only once.
SHARED = "learner.kernels._arrays"

kernels = cythonize(
    [
        Extension(SHARED, ["_arrays.c"]),
        *(
            Extension(f"learner.kernels.{types.stem}", [types.with_suffix(".py").as_posix()])
            for types in sorted(Path("learner/kernels").glob("*.pxd"))
        ),
    ],
    shared_utility_qualified_name=SHARED,
    build_dir="build/cython",
    compiler_directives={
        "language_level": 3,
        "annotation_typing": False,
        "boundscheck": False,
        "wraparound": False,
        "initializedcheck": False,
        "cdivision": True,
    },
)
for kernel in kernels:
    kernel.optional = True
    if os.name == "posix":
        # Debugging symbols would take a third of the time to compile.
        kernel.extra_compile_args = ["-g0"]

packages = ["learner.profiles"]
for name, folder in (("learner", "learner"), ("learner.plugins", "plugins")):
    inner = find_namespace_packages(folder, exclude=["*__pycache__"])
    packages += [name, *(f"{name}.{package}" for package in inner)]

setup(packages=packages, ext_modules=kernels, cmdclass={"build_ext": BuildBesideSource})
