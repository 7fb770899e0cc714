@echo off
rem Runs biquadc from an unpacked release. It needs Java 17 or later.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"
"%JAVA%" -XX:+UseSerialGC %JAVA_OPTS% -jar "%~dp0..\lib\biquadc.jar" %*
exit /b %ERRORLEVEL%
