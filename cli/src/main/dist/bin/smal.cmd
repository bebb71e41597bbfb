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
"%SMAL_JAVA%" "@%SMAL_LIB%\jvm.options" %SMAL_OPTS% -cp "%SMAL_PATH%" io.smal.cli.Main %*
exit /b %ERRORLEVEL%

:missing
echo smal: Java was not found; install version 17 or later, or correct JAVA_HOME 1>&2
exit /b 1
