@echo off
rem Runs smal. It reads JAVA_HOME, SMAL_OPTS (options for the JVM) and SMAL_CLASSPATH (more backends).
setlocal DisableDelayedExpansion
set "SMAL_LIB=%~dp0..\lib"
set "SMAL_JAVA=java"
if defined JAVA_HOME set "SMAL_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if defined JAVA_HOME if not exist "%SMAL_JAVA%" goto missing
if not defined JAVA_HOME where /q java || goto missing
set "SMAL_PATH=%SMAL_LIB%\*"
if defined SMAL_CLASSPATH set "SMAL_PATH=%SMAL_PATH%;%SMAL_CLASSPATH%"
rem The JVM refuses two collectors, so that of jvm.options yields to another that the user names.
set "SMAL_GC="
set | findstr /b /i "SMAL_OPTS= JAVA_TOOL_OPTIONS= JDK_JAVA_OPTIONS= _JAVA_OPTIONS=" | findstr "+UseG1GC +UseParallelGC +UseZGC +UseShenandoahGC +UseEpsilonGC +AggressiveHeap" >nul && set "SMAL_GC=-XX:-UseSerialGC"
"%SMAL_JAVA%" "@%SMAL_LIB%\jvm.options" %SMAL_GC% %SMAL_OPTS% -cp "%SMAL_PATH%" io.smal.cli.Main %*
exit /b %ERRORLEVEL%

:missing
echo smal: Java was not found; install version 17 or later, or correct JAVA_HOME 1>&2
exit /b 1
