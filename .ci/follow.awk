# Turns a Markdown page into the shell script that a reader would carry out: a fence that is
# introduced with "`PATH`:" is written to that path, and an sh fence is run.
/^```/ && !inside {
  inside = 1
  runs = $0 == "```sh"
  writes = !runs && match(introduction, /`[^` ]+`:$/)
  if (writes) {
    path = substr(introduction, RSTART + 1, RLENGTH - 3)
    print "mkdir -p \"$(dirname '" path "')\""
    print "cat >'" path "' <<'END_OF_FENCE'"
  }
  next
}
/^```/ {
  if (writes) print "END_OF_FENCE"
  inside = 0
  introduction = ""
  next
}
inside && (runs || writes) { print }
!inside && NF { introduction = $0 }
