@echo off
rem Finds the Python that the kit's wheels fit, and hands over to program\install_and_run.py.
rem There are no blocks in brackets, which a bracket in a folder's name would end.
setlocal
title CrewMatch
chcp 65001 >nul
set "PROGRAM=%~dp0program"
if not exist "%PROGRAM%\install_and_run.py" goto not_unpacked

rem Another program's settings must not reach our Python.
set PYTHONHOME=
set PYTHONPATH=
set "WANTED=@PYTHON@"
set "FITS=import sys, sysconfig; sys.exit(0 if (sysconfig.get_python_version(), sysconfig.get_platform()) == ('%WANTED%', 'win-amd64') else 1)"

set PYTHON=py -%WANTED%
%PYTHON% -c "%FITS%" >nul 2>nul
if "%errorlevel%"=="0" goto start
set PYTHON=python
%PYTHON% -c "%FITS%" >nul 2>nul
if "%errorlevel%"=="0" goto start
rem The installer's usual folders, as it leaves Python off the PATH unless asked.
set PYTHON="%LOCALAPPDATA%\Programs\Python\Python%WANTED:.=%\python.exe"
%PYTHON% -c "%FITS%" >nul 2>nul
if "%errorlevel%"=="0" goto start
set PYTHON="%ProgramFiles%\Python%WANTED:.=%\python.exe"
%PYTHON% -c "%FITS%" >nul 2>nul
if "%errorlevel%"=="0" goto start

set PYTHON=py
%PYTHON% -c "pass" >nul 2>nul
if "%errorlevel%"=="0" goto wrong_python
set PYTHON=python
%PYTHON% -c "pass" >nul 2>nul
if "%errorlevel%"=="0" goto wrong_python
type "%PROGRAM%\no-python.txt"
goto failed

:start
%PYTHON% "%PROGRAM%\install_and_run.py" %*
set STATUS=%errorlevel%
rem After a double-click, the window must stay until its message has been read.
if not "%STATUS%"=="0" if "%~1"=="" pause
exit /b %STATUS%

:wrong_python
type "%PROGRAM%\wrong-python.txt"
%PYTHON% -c "import platform; print('Python ' + platform.python_version() + ', ' + platform.architecture()[0])"

:failed
pause
exit /b 1

:not_unpacked
echo Unpack the whole zip file first: right-click it and choose Extract All. Then double-click CrewMatch.bat there.
echo 请先解压整个压缩包：右键单击它，选择“全部解压缩”，再双击解压后文件夹里的 CrewMatch.bat
pause
exit /b 1
