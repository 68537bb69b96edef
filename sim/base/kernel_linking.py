"""Compiling a deep tree of kernels once, and not once for each level of it.

Numba copies all of a function's callees into it and optimises the whole, and does so again for its caller. Here an
inner kernel is only translated. The outermost function gathers them all, and is optimised as usual.
"""

from typing import Any

from numba.core import codegen, compiler

_RELIED_ON = ("_optimize_final_module", "_verify_declare_only_symbols", "_get_module_for_linking")


class _InnerLibrary(codegen.JITCodeLibrary):  # type: ignore[misc]
    def finalize(self) -> None:
        self.callees, self._linking_libraries = list(dict.fromkeys(self._linking_libraries)), []
        super().finalize()

    def _optimize_final_module(self) -> None:
        """That is left to the outermost function."""

    def _verify_declare_only_symbols(self) -> None:
        """Its callees are in libraries of their own."""

    def _get_module_for_linking(self) -> Any:
        module = super()._get_module_for_linking().clone()
        for callee in self._all_callees({}):
            module.link_in(codegen.JITCodeLibrary._get_module_for_linking(callee), preserve=True)
        return module

    def _all_callees(self, found: dict[Any, None]) -> list[Any]:
        """Each after all of its callers, since the linker leaves out what nothing has called yet."""
        for callee in self.callees:
            if callee not in found:
                if isinstance(callee, _InnerLibrary):
                    callee._all_callees(found)
                found[callee] = None
        return list(reversed(found))


class _InnerCompiler(compiler.Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _InnerLibrary(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


def inner_options() -> dict[str, Any]:
    """For a kernel that only other kernels call. With a Numba that works otherwise, it is compiled the slow way."""
    if all(hasattr(codegen.JITCodeLibrary, name) for name in _RELIED_ON):
        return {"pipeline_class": _InnerCompiler}
    return {}
