echo "$*" >>calls
[ "$2" != 6 ] || exit 1
awk -v x="$1" -v n="$2" -v metal="$3" -v OFMT=%.17g \
  'BEGIN { print (x - 0.7) ^ 2 + 0.45 * n + (metal == "steel"), 2 - x * n }'
