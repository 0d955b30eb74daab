"""A case that came in a request. The files it names are that request's uploads, and never paths."""

import io
import zipfile
from collections import defaultdict
from collections.abc import Mapping
from typing import Annotated, NamedTuple

from fastapi import Depends, Request
from starlette.datastructures import UploadFile

from vigente.base import limits
from vigente.base.documents import Item, read_document
from vigente.base.problems import Span, refusal
from vigente.base.series import SeriesSource
from vigente.base.spelling import source_of
from vigente.base.text import say
from vigente.core.case import Case
from vigente.core.program import Program
from vigente.diff.findings import Sides
from vigente.diff.impact import BothCases
from vigente.readers.case_file import read_case
from vigente.readers.series_files import open_series_bytes

CASE_PART = "case"


class Upload(NamedTuple):
    name: str
    content: bytes


class Submission(NamedTuple):
    """The parts of a request, by their names. A body that is not a form counts as the part `case`."""

    fields: Mapping[str, str]
    files: Mapping[str, list[Upload]]

    def document(self) -> Item:
        sent = self.files.get(CASE_PART)
        content = sent[0].content if sent else self.fields.get(CASE_PART, "").encode(errors="replace")
        if not content.strip():
            hint = say("send it as the body, or in a form as the part named 'case'")
            raise refusal("case", say("the request holds no case"), hint=hint)
        limits.TEXT_FILE_BYTES.check(len(content))
        source = source_of(sent[0].name if sent else CASE_PART, content)
        return read_document(Span(source, 0, len(source.text)))

    def case(self, program: Program, document: Item) -> Case:
        return read_case(program, document, self._open)

    def on_both(self, sides: Sides, name: str = CASE_PART) -> BothCases:
        """A case may give an input that only one side has."""
        cases = []
        for law, other in (sides, sides[::-1]):
            document = self.document()
            inputs = document.value.get("inputs") if isinstance(document.value, dict) else None
            for unknown in other.program.inputs.keys() - law.program.inputs.keys():
                if inputs and isinstance(inputs.value, dict):
                    inputs.value.pop(unknown, None)
            cases.append(self.case(law.program, document))
        return BothCases(name, *cases)

    def _open(self, name: str, options: Mapping[str, str]) -> SeriesSource:
        """Several files in parts of one name are read as a folder would be."""
        bare = name.replace("\\", "/").rpartition("/")[2]
        by_file_name = [file for files in self.files.values() for file in files if file.name == bare]
        files = self.files.get(name) or by_file_name
        if not files:
            hint = say("the workbench reads no paths: upload the file with the case")
            raise refusal("file", say("no file named {name} was uploaded", name=name), hint=hint)
        if len(files) == 1:
            return open_series_bytes(*files[0], options)
        return open_series_bytes(f"{files[0].name}, ….zip", _zipped(files), options)


def _zipped(files: list[Upload]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for position, file in enumerate(files, 1):
            archive.writestr(f"{position}/{file.name}", file.content)
    return packed.getvalue()


async def read_submission(request: Request) -> Submission:
    if not request.headers.get("content-type", "").lower().startswith("multipart/form-data"):
        return Submission({}, {CASE_PART: [Upload(CASE_PART, await request.body())]})
    fields, files = {}, defaultdict(list)
    most_parts, most_bytes = limits.ARCHIVE_MEMBERS.most, limits.TEXT_FILE_BYTES.most
    async with request.form(max_files=most_parts, max_fields=most_parts, max_part_size=most_bytes) as form:
        for name, part in form.multi_items():
            if not isinstance(part, UploadFile):
                fields[name] = part
            elif part.filename:
                files[name].append(Upload(part.filename.replace("\\", "/").rpartition("/")[2], await part.read()))
    return Submission(fields, dict(files))


Submitted = Annotated[Submission, Depends(read_submission)]
