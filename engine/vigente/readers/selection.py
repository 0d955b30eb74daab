"""Choose, among all that the files hold, the series that an input asks for."""

from collections import defaultdict
from copy import copy
from fractions import Fraction

from vigente.base.problems import VigenteError, refusal
from vigente.base.series import Series, SeriesRequest
from vigente.base.text import Text, joined, say
from vigente.readers.contents import Contents
from vigente.readers.measures import ANY, MEASURES, UNSTATED, ZONES, describe, zone_group
from vigente.readers.merging import merge
from vigente.readers.options import Options
from vigente.readers.peaks import peak_series, peaks_by_period
from vigente.readers.tracks import Track, TrackReader, peak_tracks, supply_code, tracks_of
from vigente.readers.words import quoted, squeeze

SUPPLIES_LISTED = 30
SAY_WHAT_IT_HOLDS = say(
    "add `holds: total-price` beside `file:` if they include tolls and charges, or `holds: energy-cost` if they do not"
)
_GROUP_NAMES = {"pcb": "peninsula, baleares, canarias", "cym": "ceuta, melilla"}


def zone_names(zone: str) -> str:
    return _GROUP_NAMES.get(zone, zone)


class SeriesFiles:
    """The files of one input, already in memory. It is a `SeriesSource` and a `FigureSource`."""

    def __init__(self, name: str, contents: Contents, options: Options) -> None:
        self.name, self.contents, self.options = name, contents, options
        self.tracks = [track for table in contents.tables for track in tracks_of(table, options)]
        self.peaks = [track for table in contents.tables for track in peak_tracks(table)]
        self.reader = TrackReader(options)
        self._selected: dict[SeriesRequest, Series] = {}
        if not (contents.tables or contents.contract):
            raise refusal("file-layout", say("{name} has no meter or price file in it", name=name))

    @property
    def supplies(self) -> list[str]:
        """The CUPS or ids that the files name."""
        return list(dict.fromkeys(track.supply for track in self.tracks if track.supply))

    def for_supply(self, supply: str) -> "SeriesFiles":
        """The same files with `cups` chosen, without reading them again."""
        chosen = copy(self)
        chosen.options, chosen._selected = self.options._replace(cups=supply), {}
        return chosen

    def holds(self, measure: str) -> bool:
        return any(track.measure == measure for track in (*self.tracks, *self.peaks))

    def listed(self, measure: str) -> list[tuple[str, Fraction, str]]:
        return peaks_by_period(self.of_supply(self.peaks), self.options) if measure == "peak" else []

    def select(self, request: SeriesRequest) -> Series:
        if request not in self._selected and request.measure == "peak" and self.peaks:
            self._selected[request] = peak_series(self.of_supply(self.peaks), request.time_zone, self.options)
        if request not in self._selected:
            measures = (request.measure,) if request.named_only else (request.measure, ANY)
            tracks = [track for track in self.tracks if track.measure in measures]
            if not tracks:
                raise self._wrong_input(request)
            tracks = self._of_column(self._of_tariff(self._of_zone(self.of_supply(tracks), request), request))
            # Only the rules know whether a series of their own, or a profile, has a unit.
            bare = request.measure not in MEASURES or request.measure == "profile"
            parts = [self.reader.read(track, request.time_zone, bare) for track in tracks]
            self._selected[request] = merge(parts, request.time_zone)
        return self._selected[request]

    def of_supply(self, tracks: list[Track]) -> list[Track]:
        supplies = list(dict.fromkeys(track.supply for track in tracks if track.supply))
        wanted = supply_code(self.options.cups)
        if not supplies or (not wanted and len(supplies) == 1):
            return tracks
        if wanted in supplies:
            return [track for track in tracks if track.supply == wanted]
        listed = ", ".join(supply[:40] for supply in supplies[:SUPPLIES_LISTED]) + ", …" * (
            len(supplies) > SUPPLIES_LISTED
        )
        if wanted:
            message = say(
                "{name} does not have the supply {cups}; it has {supplies}",
                name=self.name,
                cups=wanted,
                supplies=listed,
            )
        else:
            message = say(
                "{name} has {count} supplies: {supplies}", name=self.name, count=len(supplies), supplies=listed
            )
        raise refusal(
            "file-supply", message, hint=say("choose one with `cups: {cups}` beside `file:`", cups=supplies[0][:40])
        )

    def _of_zone(self, tracks: list[Track], request: SeriesRequest) -> list[Track]:
        """In each table the zone's own prices, or else those of a zone that shares them."""
        zone = next((name for name in map(squeeze, request.selectors) if name in ZONES), self.options.zone)
        groups = {zone_group(track.zone) for track in tracks if track.zone}
        if not zone and len(groups) == 1 and groups <= _GROUP_NAMES.keys():
            return tracks
        zone = zone or ("" if groups >= _GROUP_NAMES.keys() else "peninsula")
        exact = {id(track.table) for track in tracks if track.zone == zone}
        chosen = [
            track
            for track in tracks
            if track.zone in ("", zone) or (id(track.table) not in exact and zone_group(track.zone) == zone_group(zone))
        ]
        if chosen:
            return chosen
        held = ", ".join(dict.fromkeys(zone_names(track.zone) for track in tracks))
        if not zone:
            message = say("{name} has prices for several zones: {held}", name=self.name, held=held)
            raise refusal("file-zone", message, hint=say("choose one with `zone:` beside `file:`"))
        message = say("{name} has prices for {held}, not for {wanted}", name=self.name, held=held, wanted=zone)
        unnamed = any(track.table.zone and not track.table.grid.sheet for track in tracks)
        hint = say("if they are that zone's, add `zone: {zone}` beside `file:`", zone=zone) if unnamed else None
        raise refusal("file-zone", message, hint=hint)

    def _of_tariff(self, tracks: list[Track], request: SeriesRequest) -> list[Track]:
        wanted = next((name for name in request.selectors if squeeze(name) not in ZONES), "")
        tariffs = {squeeze(track.tariff): track.tariff for track in tracks if track.tariff}
        chosen = [track for track in tracks if squeeze(track.tariff) in ("", squeeze(wanted))]
        if not wanted and (len(tariffs) <= 1 or self.options.column):
            return tracks
        if chosen:
            return chosen
        held = ", ".join(tariffs.values())
        if wanted:
            raise refusal(
                "file-tariff",
                say("{name} has prices for {held}, not for {wanted}", name=self.name, held=held, wanted=wanted),
            )
        raise refusal(
            "file-tariff",
            say(
                "{name} has several tariffs, and {input} names none: {held}",
                name=self.name,
                input=request.input_name,
                held=held,
            ),
        )

    def _of_column(self, tracks: list[Track]) -> list[Track]:
        headers = ", ".join(dict.fromkeys(quoted(track.column.header) for track in tracks))
        if wanted := self.options.column:
            tracks = [track for track in tracks if squeeze(track.column.header) == squeeze(wanted)]
            if not tracks:
                message = say(
                    "{name} has no column {column} for this input; it has {headers}",
                    name=self.name,
                    column=quoted(wanted),
                    headers=headers,
                )
                raise refusal("file-option", message)
        columns = defaultdict(set)
        for track in tracks:
            columns[id(track.table)].add(squeeze(track.column.header))
        if any(len(names) > 1 for names in columns.values()):
            message = say("{name} has several columns that could be meant: {headers}", name=self.name, headers=headers)
            raise refusal("ambiguous-column", message, hint=say("choose one with `column:` beside `file:`"))
        return tracks

    def _wrong_input(self, request: SeriesRequest) -> VigenteError:
        held = list(dict.fromkeys(track.measure for track in (*self.tracks, *self.peaks)))
        descriptions, hints = [describe(measure) for measure in held], list[Text]()
        for measure in held:
            if measure == UNSTATED:
                hints.append(SAY_WHAT_IT_HOLDS)
            elif measure in MEASURES and (name := MEASURES[measure].usual_input):
                hints.append(say("give it as {input}", input=name))
        if self.contents.contract:
            descriptions.append(say("the terms of a contract"))
        if not descriptions:
            return refusal("file-measure", say("{name} has a header but no readings", name=self.name))
        message = say(
            "{input} needs {wanted}, but {name} holds {held}",
            input=request.input_name,
            wanted=describe(request.measure),
            name=self.name,
            held=joined(descriptions, "; "),
        )
        return refusal("file-measure", message, hint=hints[0] if hints else None)
