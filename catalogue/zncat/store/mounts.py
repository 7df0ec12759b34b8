"""Whether a folder lies on a network file system, where SQLite's write-ahead log is unsafe."""

import os
import re
from pathlib import Path

MOUNT_TABLE = Path("/proc/self/mounts")
_NETWORK_TYPES = {
    *("nfs", "nfs4", "cifs", "smb3", "smbfs", "afs", "afpfs", "webdav", "sshfs"),
    *("beegfs", "ceph", "ceph-fuse", "eos", "gfs2", "glusterfs", "gpfs", "lustre", "ocfs2", "panfs", "wekafs"),
}


def on_network(folder: Path) -> bool:
    if os.name == "nt":
        return folder.drive.startswith("\\\\")  # a mapped drive resolves to its \\server\share
    types = _mounts()
    nearest = next((place for place in map(str, (folder, *folder.parents)) if place in types), None)
    return nearest is not None and types[nearest].removeprefix("fuse.") in _NETWORK_TYPES


def _mounts() -> dict[str, str]:
    """The type at each mount point. Of two at one point, as with autofs and NFS, the later hides the earlier."""
    if MOUNT_TABLE.exists():
        rows = (line.split(" ") for line in os.fsdecode(MOUNT_TABLE.read_bytes()).split("\n") if line)
        return {_unescaped(point): kind for _device, point, kind, *_ in rows}
    return dict(re.findall(r" on (.+) \((\w+)[,)]", _bsd_listing()))


def _unescaped(point: str) -> str:
    r"""Linux writes a space as \040."""
    return re.sub(r"\\([0-7]{3})", lambda octal: chr(int(octal[1], 8)), point)


def _bsd_listing() -> str:
    """On macOS, lines such as `server:/home on /home (nfs, nodev)`."""
    import subprocess

    try:
        return os.fsdecode(subprocess.run(["/sbin/mount"], capture_output=True).stdout)
    except OSError:
        return ""
