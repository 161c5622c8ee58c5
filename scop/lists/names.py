"""What a column's name says that it holds. Patterns are matched against names without case or punctuation."""

import re

from scop.lists.table import Table, plain

_OF = "(peak|region|interval|site|window|bin|island|chrom|chr|hg\\d\\d|mm\\d+|grc[hm]\\d\\d)"
_AS = "(s|pos|position|coord|coordinate|site)?(bp|hg\\d\\d|mm\\d+|grc[hm]\\d\\d)?"
# Each in order of preference.
CHROM = ("chrom", "chr", "chromosome", "seqnames?", "seqid", "contig", f"{_OF}?(chr|chrom|chromosome)(name|id)?{_AS}")
START = ("start", "chromstart", "begin", f"{_OF}?(start|begin){_AS}", "from")
END = ("end", "chromend", "stop", f"{_OF}?(end|stop){_AS}", "to")
SUMMIT = ("abssummit", "summit", f"(peak|abs|absolute|rel|relative)?summit(offset|location)?{_AS}", "peak")
POINT = (*SUMMIT[:-1], "pos|position|location|coordinate")
NAME = ("name", "peakid", "peakname", "id", "peakidcmd.*", "(region|interval)(id|name)")
GENE = ("geneid", "gene", "ensemblgeneid", "ensembl", "symbol", "genesymbol", "genename", "genes", "row")
EFFECT = ("log2foldchange", "logfc", "log2fc", "avglog2fc", "avglogfc", "logfoldchanges?", "lfc")

_UNIT = re.compile(r"(?i)\s*[(\[][^()\[\]]*[)\]]\s*$")
_PLACEHOLDER = re.compile(r"(?:v|x|col|column|field|unnamed)?\d*")


def find(table: Table, *patterns: str, numeric: bool = False) -> int | None:
    """The column that the earliest pattern names. A remark in brackets, as in `Start (bp)`, may follow the name."""
    header = table.header or []
    for labels in (list(map(plain, header)), [plain(_UNIT.sub("", label) or label) for label in header]):
        for pattern in patterns:
            for i, label in enumerate(labels):
                if re.fullmatch(pattern, label) and (not numeric or table.is_numeric(i)):
                    return i
    return None


def phrases(label: str) -> set[str]:
    """Every run of a name's words: `edgeR.p.value` has `pvalue`, which `step_value` has not."""
    words = re.findall(r"[a-z0-9]+", re.sub(r"(?<=[a-z0-9])(?=[A-Z])", " ", label[:200]).lower())[-12:]
    return {"".join(words[i:j]) for i in range(len(words)) for j in range(i + 1, len(words) + 1)}


def is_placeholder(label: str) -> bool:
    """A name that a program made up for a column that had none, such as R's `V4`."""
    return bool(_PLACEHOLDER.fullmatch(plain(label)))
