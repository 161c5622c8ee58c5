import hashlib

import numpy as np
import pandas as pd
import pytest

import scop
from scop.io.files import read_json
from tests.reads.alignments import pair, write_bam
from tests.sources.server import file
from tests.study.studies import GENOME, QUICK, SITES, TWO_REPLICATES, describe, run, simulate, two_replicates
from tests.support import read_bed, write_peaks


def counts(study, folder):
    return scop.load(study / "results" / folder).summary["counts"]


def test_a_failed_replicate_is_the_one_flagged_and_a_lone_sample_gets_no_verdict(tmp_path):
    for seed, (name, bound) in enumerate({"good1": 0.2, "good2": 0.2, "failed": 0.01, "lone": 0.2}.items()):
        simulate(tmp_path / f"{name}.bam", seed, SITES, bound)
    rows = [f"{name},F,,{name}.bam" for name in ("good1", "failed", "good2")] + ["lone,G,,lone.bam"]
    run(describe(tmp_path, rows, f"genome_size: {GENOME.size}\nbootstrap: 0\n"))

    index = (tmp_path / "results/index.html").read_text()
    diagnosis = read_json(tmp_path / "results/overview.json")["diagnoses"]["F"]
    assert (diagnosis["cause"], diagnosis["samples"]) == ("failed_sample", ["failed"])
    assert diagnosis["headline"] in index
    assert "selected by the joint fit of 2 of the 3 replicates" in index
    groups = pd.read_csv(tmp_path / "results/qc/groups.tsv", sep="\t", index_col="group")
    assert groups["verdict"]["F"] in ("borderline", "fail")
    assert pd.isna(groups["verdict"]["G"])
    assert groups["n_self_min"]["G"] > 0
    page = (tmp_path / "results/replicates/F/good1_vs_failed/report.html").read_text()
    assert "Too few ranked peaks" in page
    assert "After MAPQ" in page


def test_a_failed_job_ends_the_run_with_its_cause_and_the_rest_finishes(tmp_path):
    write_bam(tmp_path / "empty.bam", [])
    message = run(describe(two_replicates(tmp_path), [*TWO_REPLICATES, "void,G,In,empty.bam"]), status=1)
    assert "Error: Sample void: empty.bam is empty" in message
    assert counts(tmp_path, "replicates/F/rep1_vs_rep2")["selected"] > 50


def test_downloads_runs_of_one_library_and_ready_lists_in_one_study(tmp_path, server):
    content = simulate(tmp_path / "served.bam", 1).read_bytes()
    md5, mirror = hashlib.md5(content).hexdigest(), server.offer("/mirror.bam", file(content))
    simulate(tmp_path / "lane 2's {x}.bam", 2)
    lists = write_peaks(tmp_path)
    rows = [f"a,F,,{server.url}/gone.bam,{md5},{mirror},<u>NF-κB</u> $(id)", "a,F,,lane 2's {x}.bam"]
    rows += [f"list{n},{group},,{path.name}" for n, (group, path) in enumerate(zip("GH", lists, strict=True))]
    blacklist = server.offer("/blacklist.bed", file(b"chr2\t0\t2000000\n"))
    config = QUICK + f"cache: {tmp_path / 'shared cache'}\nblacklist: {blacklist}\ncobinding: all\n"
    run(describe(tmp_path, rows, config, "sample,group,control,source,md5,fallback,label"))

    assert read_json(tmp_path / "results/reads/a.json")["left_after"]["total"] == 60_000
    mixed = scop.load(tmp_path / "results/cobinding/F_vs_G")
    assert mixed.summary["lists"][0]["name"] == "<u>NF-κB</u> $(id)"
    assert set(mixed.loci["chrom"]) == {"chr1"}
    by_hand = scop.compare(*lists, kind="cobinding", bootstrap=0)
    assert counts(tmp_path, "cobinding/G_vs_H") == by_hand.summary["counts"]

    server.requests.clear()
    run(tmp_path, "--forcerun", "fetch", "--until", "fetch")
    assert server.requests == []


def real_study(folder, rows, genome_size, peaks="{qvalue: 0.05}"):
    run(describe(folder, rows, QUICK.replace(str(GENOME.size), genome_size) + f"peaks: {peaks}"))
    return counts(folder, "replicates/F/rep1_vs_rep2")


@pytest.mark.parametrize("inputs", [["ctl1.bam"], ["ctl1.bam", "ctl2.tagAlign.gz"]], ids=["one input", "two pooled"])
def test_real_cebpb_replicates(data, tmp_path, inputs):
    rows = [f"rep{n},F,In,{data}/cebpb-reads/rep{n}.bam" for n in (1, 2)]
    rows += [f"{name[:4]},In,,{data}/cebpb-reads/{name}" for name in inputs]
    found = real_study(tmp_path, rows, "5.8e7", "{pvalue: 0.01, fragment_length: 150}")
    if len(inputs) == 1:
        assert (found["loci"], found["shared"]) == pytest.approx((740, 144), rel=0.05)
    assert 80 <= found["selected"] < 500
    page = (tmp_path / "results/replicates/F/rep1_vs_rep2/report.html").read_text()
    assert "made with a relaxed cutoff" in page
    assert ("agree poorly" if len(inputs) == 1 else "agree moderately") in page


def test_real_ctcf_pseudoreplicates(data, tmp_path):
    rows = [f"rep{n},F,In,{data}/ctcf-reads/pseudorep{n}.bam" for n in (1, 2)]
    found = real_study(tmp_path, [*rows, f"input,In,,{data}/ctcf-reads/control.bam"], "5.2e7")
    assert found["shared"] == pytest.approx(532, rel=0.05)
    assert found["selected"] > 450


def test_real_ctcf_fragments_as_paired_end_bams(data, tmp_path):
    chip, control = (
        pd.read_csv(data / f"ctcf-reads/CTCF_PE_{name}_chr22_50k.bedpe.gz", sep="\t", header=None)
        for name in ("ChIP", "CTRL")
    )
    for name, rows in {"rep1": chip[::2], "rep2": chip[1::2], "input": control}.items():
        mates = [mate for chrom, start, end in rows.to_numpy() for mate in pair(start, end, chrom)]
        write_bam(tmp_path / f"{name}.bam", mates, {"chr22": 51_304_566})
    found = real_study(tmp_path, TWO_REPLICATES, "5.2e7")
    assert found["selected"] > 500
    assert "-f BAMPE" in read_json(tmp_path / "results/peaks/samples/rep1.json")["command"]


def test_a_real_broad_trio_gives_a_joint_set_of_whole_domains(data, tmp_path):
    rows = [f"rep{n},F,,{data}/k27me3-reads/rep{n}.bam" for n in (1, 2, 3)]
    settings = "assay: broad\nreads: {duplicates: keep}\npeaks: {qvalue: 0.05}\n"
    run(describe(tmp_path, rows, QUICK.replace(str(GENOME.size), "7e6") + settings))

    loci, final = (
        scop.load(tmp_path / "results/replicates/F/joint").loci,
        read_bed(tmp_path / "results/final/F.narrowPeak"),
    )
    selected = loci[loci["global_idr"] <= 0.05]
    assert len(final) > 50
    # A domain runs from where a second list begins to where the last but one ends.
    shared = (selected["listed_in"] > 1).to_numpy()
    starts, ends = (selected.filter(regex=rf"^{edge}_\d").astype(float).to_numpy()[shared] for edge in ("start", "end"))
    assert final[1][shared].tolist() == np.sort(starts)[:, 1].tolist()
    assert final[2][shared].tolist() == (-np.sort(-ends))[:, 1].tolist()
    assert "domains are selected" in (tmp_path / "results/replicates/F/joint/report.html").read_text()
