"""Result folders of the first release open whole, and a program written for it still runs."""

import inspect
from pathlib import Path

import numpy as np
import pytest

import scop
from tests.released.stored import header, holds, opened_whole, stored_summary, unpacked
from tests.support import PARTNERS, scop_command, write_peaks

WORDS = {
    "replicates": "good",
    "cobinding": "mostly shared",
    "genes": "good",
    "unfitted": "not fitted",
    "unreliable": "unreliable",
}


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    return unpacked("9bae4bc", "results", tmp_path_factory.mktemp("released"))


@pytest.mark.parametrize("name", WORDS)
def test_a_stored_result_opens_whole_and_its_report_is_written_again(released, tmp_path, name):
    assert opened_whole(released / name, tmp_path).summary["finding"]["word"] == WORDS[name]


def test_the_released_functions_take_their_arguments_and_give_their_results(released, tmp_path):
    a, b = write_peaks(tmp_path, PARTNERS)
    (tmp_path / "black.bed").write_text("chr1\t0\t9000\n")
    model = {"kind": "cobinding", "model": "correlated", "threshold": 0.1, "bootstrap": 2, "seed": 1}
    lists = {"window": 100, "cutoff": 0.05, "names": ["A", "B"], "rank": ["signalValue", 7], "better": "high"}
    result = scop.compare(a=a, b=b, blacklist=tmp_path / "black.bed", **model, **lists)
    assert len(result.plot().axes) == 2
    result.summary["mine"] = "kept"
    result.write(dir=tmp_path / "out", report=False)
    loaded = scop.load(dir=tmp_path / "out")
    assert loaded.summary["mine"] == "kept"
    assert holds(loaded.summary, stored_summary(released / "cobinding"), values=False)
    scop.Result(loci=loaded.loci, curves=loaded.curves, summary=stored_summary(tmp_path / "out")).plot()
    for old in (released / "cobinding").iterdir():
        new = tmp_path / "out" / old.name
        if old.suffix == ".tsv":
            assert header(new)[: len(header(old))] == header(old)
        elif old.suffix != ".json":
            assert len(header(new)) == len(header(old))

    fitted = scop.fit(scores=result.loci[["score_1", "score_2"]], **model)
    assert isinstance(fitted, scop.Fit)
    assert list(inspect.signature(scop.Fit).parameters)[:6] == (
        ["posteriors", "global_idr", "curves", "parameters", "converged", "warnings"]
    )
    np.testing.assert_array_equal(fitted.cop, fitted.posteriors[:, 3])
    assert fitted.curves[0].keys() >= {"cop", "cop_low", "cop_high", "naive_venn", "fitted_venn"}
    assert fitted.parameters.keys() >= {"pi", "mu", "sigma", "cutoff", "rho"}
    assert all(
        issubclass(error, scop.ScopError) and issubclass(error, ValueError)
        for error in (scop.InputError, scop.FitError)
    )


def test_the_released_commands_take_their_flags(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_peaks(tmp_path)
    Path("black.bed").write_text("chr1\t0\t9000\n")
    pair = "rep1.narrowPeak rep2.narrowPeak"
    commands = {
        "out/idr.narrowPeak": f"compare {pair} --output out --kind replicates --names a b --rank 7 --better high "
        "--window 100 --blacklist black.bed --cutoff 0.05 --model paper --threshold 0.1 --bootstrap 0 --seed 1 "
        "--cores 1 --no-report --format idr",
        "long.png": f"idr --samples {pair} --peak-list rep1.narrowPeak --input-file-type narrowPeak --rank p.value "
        "--output-file long --output-file-type bed --log-output-file log --idr-threshold 0.5 --soft-idr-threshold 0.1 "
        "--peak-merge-method avg --use-nonoverlapping-peaks --plot --quiet --model correlated --initial-mu 1 "
        "--initial-sigma 1 --initial-rho 0.5 --initial-mix-param 0.5 --max-iter 9 --convergence-eps 0.1 "
        "--random-seed 1 --use-best-multisummit-IDR --allow-negative-scores --dont-filter-peaks-below-noise-mean "
        "--verbose",
        "short": f"idr -s {pair} -p rep1.narrowPeak -o short -l log -i 0.5 --model li",
        "case/truth.tsv": "simulate II --output case --seed 1",
    }
    for file, command in commands.items():
        scop_command(*command.split())
        assert Path(file).stat().st_size
