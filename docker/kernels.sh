#!/usr/bin/env bash
# Kernels that are compiled on one machine and run on another. By default numba compiles for the exact CPU at hand,
# and compiles again on any other.
#   kernels.sh compile   fills NUMBA_CACHE_DIR for each family of CPUs to which this machine belongs
#   kernels.sh choose    prints the fastest of the compiled families to which this machine belongs, if any
set -euo pipefail

families() {
    # x86-64-v3 adds AVX2 and fused multiply-add. The C library's loader knows whether this CPU has it all.
    if [[ $(ld.so --help 2>/dev/null) == *"x86-64-v3 (supported"* ]]; then
        echo x86-64-v3
    fi
    echo generic
}

case ${1:-} in
compile)
    : "${NUMBA_CACHE_DIR:?Name a folder for the kernels.}"
    for family in $(families); do
        NUMBA_CPU_NAME=$family NUMBA_CPU_FEATURES='' \
            python -P -c 'from impact_ops.models import warmup
warmup.compile_kernels(); warmup.compile_chain_kernels(); warmup.compile_panel_kernels()'
        touch "$NUMBA_CACHE_DIR/compiled-for-$family"
    done
    ;;
choose)
    for family in $(families); do
        if [[ -f ${NUMBA_CACHE_DIR:-}/compiled-for-$family ]]; then
            echo "$family"
            break
        fi
    done
    ;;
*)
    echo "Usage: $0 compile | choose" >&2
    exit 2
    ;;
esac
