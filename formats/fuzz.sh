#!/bin/sh
# Fuzzes one parser with Jazzer. Findings and the growing corpus go to formats/target/fuzz.
set -eu
kind=${1:?usage: formats/fuzz.sh csv|mtx|npy|mat|json [SECONDS]}
cd "$(dirname "$0")"
mvn -B -q -f ../pom.xml -pl formats -am -Dquick -Pfuzz test-compile \
  org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath \
  -Dmdep.outputFile=target/fuzz.classpath

work=target/fuzz/$kind
mkdir -p "$work/corpus"
case $kind in
  csv)
    printf 'Title\n\n"",a,kind\n1,1.5e3,"x ""y"""\n2,NA,z\n' >"$work/corpus/commas"
    printf '# a;b\r\n1,5;1.065,0\r\n2;3\r\n' >"$work/corpus/semicolons"
    printf 'a b\nr 1D+00 2\ns 3 4\n' >"$work/corpus/blanks"
    ;;
  mtx)
    printf '%%%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 .5\n' >"$work/corpus/sparse"
    printf '%%%%MatrixMarket matrix array integer skew-symmetric\n2 2\n1\n' >"$work/corpus/dense"
    ;;
  npy)
    for archive in types odd; do
      (cd "$work/corpus" && jar xf "../../../../src/test/resources/$archive.npz")
    done
    ;;
  mat) cp src/test/resources/*.mat src/test/resources/octave.txt "$work/corpus" ;;
  *) cp src/test/resources/*."$kind" "$work/corpus" ;;
esac

exec java -Xmx256m -cp "target/test-classes:target/classes:$(cat target/fuzz.classpath)" \
  com.code_intelligence.jazzer.Jazzer --target_class=org.stiefel.formats.FuzzTarget \
  --target_args="$work/input.$kind" --reproducer_path="$work" \
  --instrumentation_includes='org.stiefel.**' \
  -artifact_prefix="$work/" -max_total_time="${2:-120}" -timeout=10 "$work/corpus"
