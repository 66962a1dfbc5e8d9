"""For windows.py: what a user does to a console, and what Windows then does to its processes.

A test cannot log off, and Wine does not close a console as Windows does. So those two are acted out as Microsoft
describes them: each process is told in its turn, and is ended when it has answered, or after five seconds.
"""

import ctypes
import json
import subprocess
import sys
from contextlib import suppress
from ctypes import byref, c_void_p, wintypes

import psutil

CTRL_C, CTRL_BREAK, CTRL_CLOSE = 0, 1, 2
WM_QUERYENDSESSION, WM_ENDSESSION = 0x11, 0x16
ALL_ACCESS, GRACE_MS = 0x1FFFFF, 5000
kernel32, user32 = ctypes.WinDLL("kernel32"), ctypes.WinDLL("user32")
for function in (kernel32.OpenProcess, kernel32.CreateRemoteThread, kernel32.CreateFileW):
    function.restype = c_void_p


def at_console(pid, action):
    """Do something at the console of a process. That takes a process of its own, which can leave ours."""
    done = subprocess.run([sys.executable, __file__, str(pid), action], capture_output=True, input=b"", check=True)
    return json.loads(done.stdout)


def close_console(pid, newest_first):
    """Versions of Windows differ in the order."""
    attached = sorted(map(psutil.Process, at_console(pid, "list")), key=psutil.Process.create_time)
    for process in attached[::-1] if newest_first else attached:
        if process.is_running():
            kernel32.WaitForSingleObject(_tell(process.pid, CTRL_CLOSE), GRACE_MS)
            kill(process)


def press_ctrl_break(pid):
    if not at_console(pid, "Ctrl-Break"):  # Wine can send only Ctrl-C
        for attached in at_console(pid, "list"):
            _tell(attached, CTRL_BREAK)


def _tell(pid, event):
    """Run a process's console handlers in a new thread, as Windows does."""
    routine = ctypes.cast(ctypes.WinDLL("kernelbase").CtrlRoutine, c_void_p)  # at one address in every process
    handle = c_void_p(kernel32.OpenProcess(ALL_ACCESS, False, pid))
    return c_void_p(kernel32.CreateRemoteThread(handle, None, None, routine, c_void_p(event), 0, None))


def end_session(processes):
    """Only these processes are told, in the order given. One with no window is ended unwarned."""
    windows = {}

    @ctypes.WINFUNCTYPE(wintypes.BOOL, c_void_p, c_void_p)
    def note(window, _):
        user32.GetWindowThreadProcessId(c_void_p(window), byref(owner := wintypes.DWORD()))
        windows.setdefault(owner.value, []).append(c_void_p(window))
        return True

    user32.EnumWindows(note, None)
    for process in processes:
        for window in windows.get(process.pid, []):
            for message, certain in ((WM_QUERYENDSESSION, 0), (WM_ENDSESSION, 1)):
                user32.SendMessageTimeoutW(window, message, c_void_p(certain), None, 0, GRACE_MS, None)
        kill(process)


def kill(process):
    with suppress(psutil.Error):
        if process.is_running():  # or its id may be another's by now
            process.kill()


def _screen():
    screen = c_void_p(kernel32.CreateFileW("CONOUT$", ctypes.c_uint(0xC0000000), 3, None, 3, 0, None))
    text = ctypes.create_unicode_buffer(100_000)
    kernel32.ReadConsoleOutputCharacterW(screen, text, len(text) - 1, 0, byref(wintypes.DWORD()))
    return " ".join(text.value.split())


def _act(pid, action):
    kernel32.FreeConsole()
    if not kernel32.AttachConsole(pid):
        sys.exit(f"process {pid} has no console")
    if action == "list":
        count = kernel32.GetConsoleProcessList(pids := (wintypes.DWORD * 64)(), 64)
        return [one for one in pids[:count] if one != psutil.Process().pid]
    if action == "read":
        return _screen()
    kernel32.SetConsoleCtrlHandler(_ignore, True)
    return kernel32.GenerateConsoleCtrlEvent({"Ctrl-C": CTRL_C, "Ctrl-Break": CTRL_BREAK}[action], 0)


_ignore = ctypes.WINFUNCTYPE(wintypes.BOOL, wintypes.DWORD)(lambda _: True)

if __name__ == "__main__":
    print(json.dumps(_act(int(sys.argv[1]), sys.argv[2])))
