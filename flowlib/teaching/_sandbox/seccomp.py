"""Confines a process's system calls: no network, no new processes, no signals to others.

Only the calls listed here are let through, so one that a later kernel adds is refused too.
"""

import ctypes
import errno
import os
import platform
import struct

from flowlib.teaching._sandbox.linux import call

# name:number on x86-64:number on 64-bit ARM, from the kernel's unistd.h.
_HARMLESS = """
read:0:63 write:1:64 readv:19:65 writev:20:66 pread64:17:67 pwrite64:18:68 close:3:57 lseek:8:62 stat:4:
fstat:5:80 lstat:6: newfstatat:262:79 statx:332:291 access:21: faccessat:269:48 faccessat2:439:439
readlink:89: readlinkat:267:78 getdents64:217:61 getcwd:79:17 chdir:80:49 fchdir:81:50 mkdir:83:
mkdirat:258:34 rmdir:84: unlink:87: unlinkat:263:35 rename:82: renameat:264:38 renameat2:316:276
ftruncate:77:46 fsync:74:82 fdatasync:75:83 umask:95:166 dup:32:23 dup2:33: dup3:292:24 pipe:22:
pipe2:293:59 poll:7: ppoll:271:73 select:23: pselect6:270:72 epoll_create1:291:20 epoll_ctl:233:21
epoll_wait:232: epoll_pwait:281:22 getsockname:51:204 sendto:44:206 recvfrom:45:207 brk:12:214 mmap:9:222
mremap:25:216 munmap:11:215 mprotect:10:226 madvise:28:233 futex:202:98 set_robust_list:273:99 rseq:334:293
sched_yield:24:124 sched_getaffinity:204:123 rt_sigaction:13:134 rt_sigprocmask:14:135 rt_sigreturn:15:139
sigaltstack:131:132 restart_syscall:219:128 alarm:37: pause:34: setitimer:38:103 getitimer:36:102
nanosleep:35:101 clock_nanosleep:230:115 clock_gettime:228:113 clock_getres:229:114 gettimeofday:96:169
time:201: times:100:153 getrusage:98:165 getrlimit:97:163 getrandom:318:278 getpid:39:172 getppid:110:173
gettid:186:178 getuid:102:174 geteuid:107:175 getgid:104:176 getegid:108:177 uname:63:160 sysinfo:99:179
exit:60:93 exit_group:231:94
"""
_CONDITIONAL = """
open:2: openat:257:56 clone:56:220 clone3:435:435 kill:62:129 tgkill:234:131 prlimit64:302:261 ioctl:16:29
fcntl:72:25 socketpair:53:199 chmod:90: fchmod:91:52 fchmodat:268:53 utimensat:280:88
"""
_MACHINES = {"x86_64": (1, 0xC000003E), "aarch64": (2, 0xC00000B7)}  # column above, audit code

_LOAD, _AND, _IF_EQUAL, _RETURN = 0x20, 0x54, 0x15, 0x06
_ALLOW, _FAIL_WITH, _KILL = 0x7FFF0000, 0x00050000, 0x80000000
_REFUSE = _FAIL_WITH | errno.EPERM
_SET_SECCOMP, _FILTER = 22, 2
_CLONE_THREAD, _SOCK_STREAM = 0x10000, 1
_OWN_DESCRIPTOR_IOCTLS = [
    0x5401,
    0x5413,
    0x541B,
    0x5421,
    0x5450,
    0x5451,
]  # isatty, size, blocking, inheriting
_OWN_DESCRIPTOR_FCNTLS = [0, 1, 2, 3, 4, 1030]  # duplicating and flags, but no locks, leases or signals


def _op(code: int, value: int, if_true: int = 0, if_false: int = 0) -> bytes:
    return struct.pack("HBBI", code, if_true, if_false, value)


def _only_if(argument: int, values: list[int], mask: int = 0xFFFFFFFF) -> list[bytes]:
    tests = [_op(_IF_EQUAL, value, if_true=len(values) - index) for index, value in enumerate(values)]
    return [
        _op(_LOAD, 16 + 8 * argument),
        _op(_AND, mask),
        *tests,
        _op(_RETURN, _REFUSE),
        _op(_RETURN, _ALLOW),
    ]


def _rules() -> dict[str, list[bytes]]:
    # Landlock before Linux 6.2 lets a file that is opened for reading be truncated.
    modes = [os.O_RDONLY, os.O_WRONLY, os.O_RDWR, os.O_WRONLY | os.O_TRUNC, os.O_RDWR | os.O_TRUNC]
    # Landlock does not guard a file's mode or times. Doing nothing, successfully, keeps shutil.copy working.
    ignored = dict.fromkeys(["chmod", "fchmod", "fchmodat", "utimensat"], [_op(_RETURN, _FAIL_WITH | 0)])
    return ignored | {
        "open": _only_if(1, modes, os.O_ACCMODE | os.O_TRUNC),
        "openat": _only_if(2, modes, os.O_ACCMODE | os.O_TRUNC),
        "clone": _only_if(0, [_CLONE_THREAD], _CLONE_THREAD),
        "clone3": [_op(_RETURN, _FAIL_WITH | errno.ENOSYS)],  # its flags cannot be seen; libc falls back
        "kill": _only_if(0, [os.getpid()]),
        "tgkill": _only_if(0, [os.getpid()]),
        "prlimit64": _only_if(0, [0]),
        "ioctl": _only_if(1, _OWN_DESCRIPTOR_IOCTLS),
        "fcntl": _only_if(1, _OWN_DESCRIPTOR_FCNTLS),
        "socketpair": _only_if(1, [_SOCK_STREAM], 0xF),  # for asyncio; a stream pair reaches only itself
    }


def restrict() -> None:
    """Install the filter. Raises OSError on a kernel or processor that it does not cover."""
    if platform.machine() not in _MACHINES or struct.calcsize("P") != 8:
        raise OSError(errno.ENOSYS, "no system call table for this processor")
    column, architecture = _MACHINES[platform.machine()]
    program = [_op(_LOAD, 4), _op(_IF_EQUAL, architecture, if_true=1), _op(_RETURN, _KILL), _op(_LOAD, 0)]
    rules = _rules()
    for table in (_HARMLESS, _CONDITIONAL):
        for entry in (word.split(":") for word in table.split()):
            if entry[column]:
                body = rules[entry[0]] if table is _CONDITIONAL else [_op(_RETURN, _ALLOW)]
                program += [_op(_IF_EQUAL, int(entry[column]), if_false=len(body)), *body]
    program.append(_op(_RETURN, _REFUSE))
    code = ctypes.create_string_buffer(b"".join(program))
    call("prctl", _SET_SECCOMP, _FILTER, struct.pack("HP", len(program), ctypes.addressof(code)), 0, 0)
