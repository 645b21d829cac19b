#!/usr/bin/env bash
# Runs a command in a network namespace that has only loopback. When they sign in, the clouds' clients look for
# metadata services and send usage data; in here they reach nothing but the emulators.
set -euo pipefail
export SNOWFLAKE_DISABLE_PLATFORM_DETECTION=true NO_GCE_CHECK=true AWS_EC2_METADATA_DISABLED=true no_proxy='*'
as_user=()
((EUID == 0)) || as_user=(--map-current-user --keep-caps)
exec unshare --net "${as_user[@]}" sh -c 'PATH=$PATH:/usr/sbin ip link set lo up && exec "$@"' sh "$@"
