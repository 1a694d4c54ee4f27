@echo off
rem Runs tauflow on Windows, from the unpacked archive or from a checkout that has been built.
setlocal EnableExtensions DisableDelayedExpansion

set "jar=%~dp0..\tauflow.jar"
if not exist "%jar%" set "jar=%~dp0..\target\tauflow.jar"
if not exist "%jar%" goto unbuilt

if defined JAVA_HOME goto named
for %%j in (java.exe) do set "java=%%~$PATH:j"
if defined java goto run
echo tauflow: Java is missing. Install Java 17 or later, such as Temurin from https://adoptium.net, or set JAVA_HOME. 1>&2
exit /b 1

:named
rem JAVA_HOME is often set with quotes in it.
set "java=%JAVA_HOME:"=%\bin\java.exe"
if exist "%java%" goto run
echo tauflow: Java is missing: there is no "%java%". Correct or unset JAVA_HOME. 1>&2
exit /b 1

:unbuilt
echo tauflow: tauflow.jar is missing. Unpack the whole archive, or in a checkout run: mvn -DskipTests package 1>&2
exit /b 1

:run
"%java%" -jar "%jar%" %*
exit /b %errorlevel%
