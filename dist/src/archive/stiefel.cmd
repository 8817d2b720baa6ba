@echo off
rem Starts Stiefel on the Java in JAVA_HOME, or else on the PATH. The JVM's options come from
rem conf\jvm.options, JAVA_OPTS and STIEFEL_OPTS; the last to set one wins.
setlocal
set "root=%~dp0.."
set "java=java.exe"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java.exe"
if exist "%java%" goto run
if defined JAVA_HOME goto missing
where /q java.exe || goto missing

:run
rem Some of the options exist only on Linux.
"%java%" -XX:+IgnoreUnrecognizedVMOptions --module-path "%root%\lib" "@%root%\conf\jvm.options" "-Dstiefel.plugins=%root%\plugins" %JAVA_OPTS% %STIEFEL_OPTS% -m org.stiefel.cli/org.stiefel.cli.Main %*
exit /b %ERRORLEVEL%

:missing
>&2 echo stiefel: cannot find "%java%"; install Java 17 or later, or set JAVA_HOME to it
exit /b 2
