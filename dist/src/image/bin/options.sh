# Part of the launcher: joins the user's JVM options with those in $home/conf. It needs set -f, and
# starts no process. The result is $jvm_options, a list of quoted variables for eval.
# shellcheck shell=sh

# In a smaller heap, conf/young.options would take more than the JVM's own share of a third.
least_heap_mb=96

user_words='' word_count=0
chosen='' refused='' collector='' fixed_young=true heap_mb='' ram_mb=''
gc_log=false gc_log_file=false

# Appends one word to the user's options. Its text is never evaluated.
add() {
  word_count=$((word_count + 1))
  eval "word_$word_count=\$1"
  user_words="$user_words \"\$word_$word_count\""
}

# Calls $1 on each word of $2. As for the JVM, quotes join words and are removed; an unmatched one
# is an ordinary character, and an unquoted # before a word begins a comment. The state is in the
# parameters, because $1 may call this function.
each_word() {
  case $2 in
    *\"*\"* | *\'*\'* | *\#*) ;;
    *) for word in $2; do "$1" "$word"; done; return ;;
  esac
  set -- "$1" "$2 " ''
  while [ -n "$2" ]; do
    plain=${2%%[\"\'[:space:]]*}
    [ -n "$3" ] || case $plain in \#*) return ;; esac
    rest=${2#"$plain"}
    mark=${rest%"${rest#?}"}
    rest=${rest#?}
    # An apostrophe within a name, as in /home/o'brien, opens no quotation.
    case $plain$mark in
      *[[:alnum:]]\') set -- "$1" "$rest" "$3$plain$mark" && continue ;;
    esac
    case $mark$rest in
      \"*\"* | \'*\'*) set -- "$1" "${rest#*"$mark"}" "$3$plain${rest%%"$mark"*}" ;;
      [\"\']*) set -- "$1" "$rest" "$3$plain$mark" ;;
      *)
        set -- "$1" "$rest" '' "$3$plain"
        [ -z "$4" ] || "$1" "$4"
        ;;
    esac
  done
}

# Calls $1 on each word of the file $2. A pipe is left for the JVM, which also reports a bad name.
each_word_in_file() {
  [ -f "$2" ] && [ -r "$2" ] || return 0
  while read -r line || [ -n "$line" ]; do
    each_word "$1" "${line%[[:space:]]}"
  done <"$2"
}

# Sets $mb to a size such as 2g, or to nothing if it is not plain decimal.
megabytes() {
  mb=${1%[kKmMgGtT]}
  case $mb in
    '' | 0* | *[!0-9]* | ???????????????*) mb='' && return ;;
  esac
  case $1 in
    *[kK]) mb=$((mb / 1024)) ;;
    *[mM]) ;;
    *[gGtT]) mb=$((mb * 1024)) ;;
    *) mb=$((mb / 1024 / 1024)) ;;
  esac
}

# Standard output belongs to the result.
silence_stdout() {
  add -Xlog:all=off:stdout
}

# Sends the log that -Xlog:$1 asks for to standard error, if it would go to standard output.
divert_log() {
  silence_stdout
  case $1 in
    disable | help | async | async:*) ;;
    *:stdout | *:) add "-Xlog:${1%%:*}:stderr" ;;
    *:stdout:*) add "-Xlog:${1%%:*}:stderr:${1#*:stdout:}" ;;
    *:*) case ${1#*:} in :*) add "-Xlog:${1%%:*}:stderr${1#*:}" ;; esac ;;
    *) add "-Xlog:$1:stderr" ;;
  esac
}

# Notes what one of the user's options means for ours.
note() {
  case $1 in
    @*) each_word_in_file note "${1#@}" ;;
    -XX:VMOptionsFile=*) each_word_in_file note "${1#*=}" ;;
    -XX:Flags=*) each_word_in_file note_flag "${1#*=}" ;;
    -XX:+UseSerialGC | -XX:+UseParallelGC | -XX:+UseG1GC | -XX:+UseZGC | -XX:+UseShenandoahGC | \
      -XX:+UseEpsilonGC)
      collector=${1#-XX:+} chosen="$chosen ${1#-XX:+}"
      ;;
    -XX:+AggressiveHeap) note -XX:+UseParallelGC ;;
    -XX:-Use*GC)
      refused="$refused ${1#-XX:-} "
      [ "$collector" != "${1#-XX:-}" ] || collector=''
      ;;
    -Xmn* | -XX:NewSize=* | -XX:MaxNewSize=* | -XX:NewRatio=*) fixed_young=false ;;
    -Xmx*) megabytes "${1#-Xmx}" && heap_mb=$mb ;;
    -XX:MaxHeapSize=*) megabytes "${1#*=}" && heap_mb=$mb ;;
    -XX:MaxRAM=*) megabytes "${1#*=}" && ram_mb=$mb ;;
    -Xlog) divert_log all ;;
    -Xlog:*) divert_log "${1#-Xlog:}" ;;
    -verbose | -verbose:class) divert_log class+load ;;
    -verbose:gc | -XX:+PrintGC | -XX:+PrintGCDetails) silence_stdout && gc_log=true ;;
    -verbose:*) silence_stdout ;;
    -Xloggc:*) gc_log_file=true ;;
  esac
}

note_flag() {
  note "-XX:$1"
}

take() {
  add "$1"
  note "$1"
}

# The JVM would announce three of these variables, and let our options override two of them.
for setting in "${JAVA_TOOL_OPTIONS-}" "${JDK_JAVA_OPTIONS-}" "${JAVA_OPTS-}" "${STIEFEL_OPTS-}" \
  "${_JAVA_OPTIONS-}"; do
  each_word take "$setting"
done
unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS

# The JVM starts only with exactly one collector: the user's last, or else one that is not refused.
for candidate in UseSerialGC UseG1GC UseParallelGC; do
  case $refused in
    *" $candidate "*) ;;
    *) collector=${collector:-$candidate} ;;
  esac
done
for candidate in $chosen; do
  [ "$candidate" = "$collector" ] || add "-XX:-$candidate"
done

# Of a small MaxRAM the heap gets half. MaxRAMPercentage never takes a heap below least_heap_mb.
[ -n "$heap_mb" ] || [ -z "$ram_mb" ] || heap_mb=$((ram_mb / 2))
[ "${heap_mb:-$least_heap_mb}" -ge $least_heap_mb ] || fixed_young=false

jvm_options='"@$home/conf/jvm.options"'
if [ "$collector" = UseSerialGC ]; then
  jvm_options="$jvm_options"' "@$home/conf/collector.options"'
  if $fixed_young; then jvm_options="$jvm_options"' "@$home/conf/young.options"'; fi
elif [ -n "$collector" ]; then
  add "-XX:+$collector"
fi

# The older options for the collector's log take effect after all others, and obey only this one.
if $gc_log && ! $gc_log_file; then add -Xloggc:stderr; fi
jvm_options="$jvm_options $user_words"
