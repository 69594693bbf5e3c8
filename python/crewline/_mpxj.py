"""Turns the planning files that only MPXJ reads into Microsoft Project XML.

Java runs in a process of its own: it cannot be stopped once started, and takes over signals.
"""

import os
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

from crewline.errors import InputError

EXTENSIONS = {
    *(".mpp", ".mpt", ".mpx", ".mpd"),  # Microsoft Project
    *(".pp", ".ppx", ".prx", ".stx", ".pmxml"),  # Asta, Phoenix, P3, SureTrak, P6
    *(".pod", ".gan", ".planner", ".gnt", ".pep", ".fts", ".sp", ".pc", ".sdef", ".edpx"),
    *(".cdpx", ".cdpz", ".cdptz", ".bk3", ".schedule_grid"),
}

_CONVERT = """
import sys
import jpype
import mpxj

quiet = "-Dlog4j2.loggerContextFactory=org.apache.logging.log4j.simple.SimpleLoggerContextFactory"
try:
    jpype.startJVM("-XX:TieredStopAtLevel=1", "-Djava.awt.headless=true", quiet)
except Exception as error:
    sys.exit(f"MPXJ needs Java, which did not start: {error}")
try:
    project = jpype.JClass("org.mpxj.reader.UniversalProjectReader")().read(sys.argv[1])
    if project is None:
        sys.exit("MPXJ does not know this file's format")
    writer = jpype.JClass("org.mpxj.mspdi.MSPDIWriter")()
    writer.setWriteTimephasedData(True)
    writer.write(project, sys.argv[2])
except jpype.JException as error:
    sys.exit(f"MPXJ cannot read it: {error}")
"""


def needs_mpxj(path: str) -> bool:
    return Path(path).suffix.lower() in EXTENSIONS


def as_project_xml(path: str) -> bytes:
    if find_spec("mpxj") is None or find_spec("jpype") is None:
        raise InputError(
            f'{path}: reading this format needs Java and: pip install "crewline[mpp]". '
            "Or save the plan as XML in its own tool"
        )
    with tempfile.TemporaryDirectory() as folder:
        # Java may not see a name outside its locale's encoding.
        copy, written = Path(folder, "plan" + Path(path).suffix), Path(folder, "written.xml")
        try:
            copy.write_bytes(Path(path).read_bytes())
        except OSError as error:
            raise InputError(f"{path}: cannot be read: {error.strerror}") from None
        command = [sys.executable, "-c", _CONVERT, copy.name, written.name]
        paths = {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
        run = subprocess.run(
            command, cwd=folder, env=os.environ | paths, capture_output=True, check=False
        )
        if run.returncode != 0:
            cause = run.stderr.decode(errors="replace").strip().splitlines() or ["MPXJ failed"]
            raise InputError(f"{path}: {cause[-1]}")
        return written.read_bytes()
