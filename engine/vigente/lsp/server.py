"""The requests of the Language Server Protocol that Vigente answers."""

import asyncio
from contextlib import suppress
from datetime import date
from pathlib import Path

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from vigente import editing
from vigente.base.problems import Problem, Span, VigenteError
from vigente.base.render import printable
from vigente.base.text import say
from vigente.core.program import Program
from vigente.lsp.positions import Document
from vigente.lsp.projects import Projects, path_of

# Checking waits for a pause in the typing.
PAUSE_SECONDS = 0.3
_KINDS = {
    "keyword": types.CompletionItemKind.Keyword,
    "function": types.CompletionItemKind.Function,
    "unit": types.CompletionItemKind.Unit,
    "norm": types.CompletionItemKind.Module,
    "member": types.CompletionItemKind.EnumMember,
    "list": types.CompletionItemKind.Enum,
    "parameter": types.CompletionItemKind.Constant,
}


class Editor:
    """The open files, by their URIs, and the last program that each was checked in."""

    def __init__(self, server: LanguageServer, projects: Projects, lang: str | None) -> None:
        self.server, self.projects, self.chosen_lang = server, projects, lang
        self.lang = lang or "en"
        self.documents: dict[str, Document] = {}
        self.programs: dict[str, Program | None] = {}
        self.marked: set[str] = set()
        self.pending: asyncio.TimerHandle | None = None

    def document(self, name: str, text: str) -> Document:
        encoding = self.server.workspace.position_encoding or types.PositionEncodingKind.Utf16
        return Document(name, text, types.PositionEncodingKind(encoding).value)

    def take(self, uri: str, text: str) -> None:
        path = to_fs_path(uri) if uri.startswith("file:") else None
        self.documents[uri] = self.document(Path(path).resolve().as_posix() if path else uri, text)

    def check_soon(self) -> None:
        if self.pending:
            self.pending.cancel()
        self.pending = asyncio.get_running_loop().call_later(PAUSE_SECONDS, self.check)

    def check(self) -> None:
        """A problem is shown in each open file that it points at, or else at its first place."""
        if self.pending:
            self.pending.cancel()
        self.pending = None
        unsaved = {document.source.name: document.source for document in self.documents.values()}
        found: dict[str, dict[Problem, Span | None]] = {uri: {} for uri in (*self.marked, *self.documents)}
        for uri, document in self.documents.items():
            self.programs[uri], problems = self.projects.analyse(document.source, unsaved)
            for problem in problems:
                spans = [label.span for label in problem.labels]
                here = next((span for span in spans if span.source.name == document.source.name), None)
                if here or not spans or self.programs[uri] is None:
                    found[uri][problem] = here
                elif not any(span.source.name in unsaved for span in spans):
                    found.setdefault(self.location(spans[0]).uri, {})[problem] = spans[0]
        self.marked = {uri for uri, marks in found.items() if marks}
        for uri, marks in found.items():
            diagnostics = [self.diagnostic(problem, span) for problem, span in marks.items()]
            self.server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, diagnostics))

    def diagnostic(self, problem: Problem, span: Span | None) -> types.Diagnostic:
        own = [label.message for label in problem.labels if label.span == span and label.message]
        texts = [problem.message, *own, *([say("hint: {hint}", hint=problem.hint)] if problem.hint else [])]
        is_error = problem.severity == "error"
        return types.Diagnostic(
            range=self.location(span).range if span else types.Range(types.Position(0, 0), types.Position(0, 0)),
            message=printable("\n".join(text.render(self.lang) for text in texts)),
            severity=types.DiagnosticSeverity.Error if is_error else types.DiagnosticSeverity.Warning,
            code=problem.code,
            source="vigente",
            related_information=[
                types.DiagnosticRelatedInformation(
                    self.location(label.span), (label.message or problem.message).render(self.lang)
                )
                for label in problem.labels
                if label.span != span
            ],
        )

    def location(self, span: Span) -> types.Location:
        for uri, document in self.documents.items():
            if document.source.name == span.source.name:
                return types.Location(uri, document.range(span.start, span.end))
        closed = self.document(span.source.name, span.source.text)
        return types.Location(path_of(span.source).absolute().as_uri(), closed.range(span.start, span.end))

    def at(self, uri: str, fresh: bool = True) -> tuple[Program, Document] | None:
        if fresh and self.pending:
            self.check()
        program = self.programs.get(uri)
        return (program, self.documents[uri]) if program else None


def create_server(projects: Projects, lang: str | None = None) -> LanguageServer:
    server = LanguageServer("vigente", "", text_document_sync_kind=types.TextDocumentSyncKind.Full)
    editor = Editor(server, projects, lang)
    _follow_files(server, editor)
    _answer_requests(server, editor)
    return server


def _follow_files(server: LanguageServer, editor: Editor) -> None:
    @server.feature(types.INITIALIZE)
    def initialize(params: types.InitializeParams) -> None:
        editor.lang = editor.chosen_lang or ("es" if (params.locale or "").startswith("es") else "en")

    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def opened(params: types.DidOpenTextDocumentParams) -> None:
        editor.take(params.text_document.uri, params.text_document.text)
        editor.check()

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def changed(params: types.DidChangeTextDocumentParams) -> None:
        uri = params.text_document.uri
        editor.take(uri, server.workspace.get_text_document(uri).source)
        editor.check_soon()

    @server.feature(types.TEXT_DOCUMENT_DID_SAVE)
    def saved(_: types.DidSaveTextDocumentParams) -> None:
        editor.check()

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def closed(params: types.DidCloseTextDocumentParams) -> None:
        editor.documents.pop(params.text_document.uri, None)
        editor.programs.pop(params.text_document.uri, None)
        editor.check()


def _answer_requests(server: LanguageServer, editor: Editor) -> None:
    @server.feature(types.TEXT_DOCUMENT_HOVER)
    def hover(params: types.HoverParams) -> types.Hover | None:
        if (known := editor.at(params.text_document.uri)) is None:
            return None
        program, document = known
        found = editing.hover(program, document.source, document.offset(params.position), date.today(), editor.lang)
        if found is None:
            return None
        content = types.MarkupContent(types.MarkupKind.PlainText, "\n".join([found.title, *found.lines]))
        return types.Hover(content, document.range(found.start, found.end))

    @server.feature(types.TEXT_DOCUMENT_DEFINITION)
    def definition(params: types.DefinitionParams) -> types.Location | None:
        if (known := editor.at(params.text_document.uri)) is None:
            return None
        program, document = known
        span = editing.definition_at(program, document.source, document.offset(params.position))
        return editor.location(span) if span else None

    @server.feature(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=[".", "["]))
    def completion(params: types.CompletionParams) -> types.CompletionList | None:
        if (known := editor.at(params.text_document.uri, fresh=False)) is None:
            return None
        program, document = known
        offset = document.offset(params.position)
        start, items = editing.complete(program, document.source, offset, editor.lang)
        typed = document.range(start, offset)
        offered = [
            types.CompletionItem(
                item.text,
                kind=_KINDS.get(item.kind, types.CompletionItemKind.Variable),
                detail=item.detail or None,
                text_edit=types.TextEdit(typed, item.text),
            )
            for item in items
        ]
        return types.CompletionList(is_incomplete=False, items=offered)

    @server.feature(types.TEXT_DOCUMENT_FORMATTING)
    def formatting(params: types.DocumentFormattingParams) -> list[types.TextEdit] | None:
        document = editor.documents.get(params.text_document.uri)
        with suppress(VigenteError):  # A syntax error is marked already, and the file stays as it is.
            if document and (text := editing.format_source(document.source)) != document.source.text:
                whole = types.Range(types.Position(0, 0), document.position(len(document.source.text)))
                return [types.TextEdit(whole, text.replace("\n", document.line_end))]
        return None
