"""Compiles the inner loops. Without a C compiler they still run, as plain Python."""

from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext


class BuildBesideSource(build_ext):
    """In a checkout, `python run.py` imports the source tree, so it gets the binaries too."""

    def run(self) -> None:
        super().run()
        if not self.inplace:
            self.copy_extensions_to_source()


kernels = cythonize(
    [
        Extension(f"learner.kernels.{types.stem}", [types.with_suffix(".py").as_posix()])
        for types in sorted(Path("learner/kernels").glob("*.pxd"))
    ],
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

setup(ext_modules=kernels, cmdclass={"build_ext": BuildBesideSource})
