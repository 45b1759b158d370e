@echo off
rem Listens as it did the last time, and opens the monitor. Close this window to stop. It stays open after an error, to be read.
"%~dp0rtpitch.exe" live --resume --monitor --open %*
if errorlevel 1 pause
