@echo off
rem Starts Stiefel on the Java in JAVA_HOME, or else on the PATH. The JVM's options come from
rem the conf folder and then from the variables below; the last to set one wins.
setlocal
set "root=%~dp0.."
set "java=java.exe"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java.exe"
if exist "%java%" goto run
if defined JAVA_HOME goto missing
where /q java.exe || goto missing

:run
rem The JVM would announce three of these variables, and let our options override two of them.
set options= %JAVA_TOOL_OPTIONS% %JDK_JAVA_OPTIONS% %JAVA_OPTS% %STIEFEL_OPTS% %_JAVA_OPTIONS%
set "JAVA_TOOL_OPTIONS="
set "JDK_JAVA_OPTIONS="
set "_JAVA_OPTIONS="

rem Our collector and its young generation give way to the user's, and to any file of options.
set collector="@%root%\conf\collector.options"
set young="@%root%\conf\young.options"
for %%w in (+UseParallelGC +UseG1GC +UseZGC +UseShenandoahGC +UseEpsilonGC -UseSerialGC +AggressiveHeap @ -XX:VMOptionsFile -XX:Flags) do call :drop collector %%w
for %%w in (-Xmx -Xmn MaxHeapSize MaxRAM NewSize NewRatio) do call :drop young %%w
if not defined collector set "young="

rem Some of the options exist only on Linux.
"%java%" -XX:+IgnoreUnrecognizedVMOptions "@%root%\conf\jvm.options" %collector% %young% "-Dstiefel.plugins=%root%\plugins" %options% -Xlog:all=off:stdout --module-path "%root%\lib" -m org.stiefel.cli/org.stiefel.cli.Main %*
exit /b %ERRORLEVEL%

rem Clears the variable named first if the user's options contain the text named second.
:drop
setlocal EnableDelayedExpansion
if "!options:%2=!"=="!options!" exit /b
endlocal & set "%1="
exit /b

:missing
>&2 echo stiefel: cannot find "%java%"; install Java 17 or later, or set JAVA_HOME to it
exit /b 2
