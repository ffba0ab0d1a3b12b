"""The fixture `run` of the command's tests."""

import nx_ebsl as ebsl
from nx_ebsl._cli.main import main


def command_runner(tmp_path, monkeypatch, capsys):
    """Runs the command in a folder with log.csv and bridge.csv."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "log.csv").write_text("from,to,p,n\na,=b,6,0\n=b,c,8,4\n")
    ebsl.write_evidence(ebsl.bridge_network(), "bridge.csv")

    def run(line, *more):
        try:
            status = main([*line.split(), *map(str, more)])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run
