#!/bin/sh
# Links the runtime image, trains its class-data archive, and puts it at TARGET/image.
# Maven runs it as: link.sh JAVA_HOME TARGET CLASS_PATH
set -eu
jdk=$1 target=$2 class_path=$3
source=$(cd "$(dirname "$0")" && pwd)
work=$target/linking
image=$work/image
unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS

rm -rf "$work"
mkdir -p "$work/training"

# Shows a tool's chatter only if it fails.
quietly() {
  "$@" >"$work/log" 2>&1 || { cat "$work/log" >&2 && exit 1; }
}

image_java() {
  "$image/bin/java" "@$image/conf/jvm.options" "@$image/conf/collector.options" \
    "@$image/conf/young.options" "$@"
}

# The jars that were given descriptors come first, and so hide their originals.
quietly "$jdk/bin/jlink" -J-XX:TieredStopAtLevel=1 -J-XX:+UseSerialGC \
  --module-path "$target/described:$class_path" \
  --add-modules org.stiefel.cli,jdk.incubator.vector,jdk.unsupported \
  --no-header-files --no-man-pages --output "$image"

cp -R "$source/bin" "$source/conf" "$source/plugins" "$image"
chmod +x "$image/bin/stiefel"
if [ "$(uname)" != Linux ]; then
  grep -v UseTransparentHugePages "$source/conf/jvm.options" >"$image/conf/jvm.options"
fi

# The archive goes to the JVM's default place and depends on lib/modules alone, whose time stamp
# is not checked, so it survives any copy of the image.
cd "$work/training"
quietly image_java -XX:DumpLoadedClassList=classes.txt \
  -m org.stiefel.cli/org.stiefel.cli.Training
quietly image_java -Xshare:dump \
  -XX:SharedClassListFile=classes.txt --add-modules jdk.incubator.vector -m org.stiefel.cli
cd "$target"

if [ -d "$target/image" ]; then
  find "$target/image/plugins" -name '*.jar' -exec cp -P {} "$image/plugins" \; 2>/dev/null || true
  mv "$target/image" "$work/old"
fi
mv "$image" "$target/image"
rm -rf "$work"
