import pytest

from vigente import VigenteError
from vigente.cli import main
from vigente.loading import saving
from vigente.web import workspace as workspaces
from vigente.web.workspace import Workspace


def save(client, text, **fields):
    return client.post("/edit/save", json={"text": text, **fields})


def test_a_saved_order_is_in_force_at_once(client, mine, next_year):
    assert save(client, next_year()).json()["file"] == "prices-2031.norm"
    assert [path.read_text(encoding="utf-8") for path in mine.iterdir()] == [next_year()]
    case = {"calculate": "bill", "inputs": {"day": "2031-05-01", "used": {"peak": "10 kWh", "valley": "20 kWh"}}}
    assert client.post("/api/run", json=case).json()["total"] == "4.50"


def test_a_file_that_changed_meanwhile_is_not_overwritten(client, mine, next_year):
    saved = save(client, next_year()).json()
    (mine / saved["file"]).write_text(next_year("0.26"), encoding="utf-8")
    refused = save(client, next_year("0.27"), file=saved["file"], version=saved["version"])
    assert refused.status_code == 409
    assert "-    | 0.26" in refused.json()["html"]
    assert (mine / saved["file"]).read_text(encoding="utf-8") == next_year("0.26")


def test_a_new_draft_does_not_take_the_name_of_another_file(client, mine, next_year):
    save(client, next_year())
    assert save(client, next_year("0.27"), despite_errors=True).status_code == 409
    assert (mine / "prices-2031.norm").read_text(encoding="utf-8") == next_year()


@pytest.mark.parametrize("file", ["../out.norm", "a/../../out.norm", "..\\out.norm", "a.py", ".git/a.norm", "a\0.norm"])
def test_only_norm_files_inside_the_folder_are_written(client, tmp_path, next_year, file):
    before = set(tmp_path.rglob("*"))
    assert save(client, next_year(), file=file).status_code == 403
    assert save(client, next_year(), file=str(tmp_path / "out.norm")).status_code == 403
    assert set(tmp_path.rglob("*")) == before


def test_a_link_does_not_lead_out_of_the_folder(client, mine, tmp_path, next_year):
    (tmp_path / "out").mkdir()
    (mine / "link").symlink_to(tmp_path / "out")
    assert save(client, next_year(), file="link/a.norm").status_code == 403
    assert list((tmp_path / "out").iterdir()) == []


def test_the_installed_package_is_never_written_to(rules, mine, monkeypatch, next_year):
    monkeypatch.setattr(saving, "PACKAGE", mine.parent)
    with pytest.raises(VigenteError, match="installed package"):
        Workspace(rules, [mine]).save("a.norm", next_year(), None)


def test_the_default_folder_is_made_at_the_first_save(tmp_path, monkeypatch, next_year):
    monkeypatch.setattr(workspaces, "user_documents_path", lambda: tmp_path / "Documents")
    workspace = Workspace(None, [])
    assert workspace.own_sources() == {}
    assert not (tmp_path / "Documents").exists()
    workspace.save("a.norm", next_year(), None)
    assert (tmp_path / "Documents" / "vigente-rules" / "a.norm").is_file()


def test_a_folder_from_init_lies_over_the_built_in_rules(mine):
    assert main(["init", str(mine)]) == 0
    workspace = Workspace(mine, [])
    original = workspace.current().program.norms["orden-ted-1524-2025"].source
    workspace.save("copy.norm", original.text + "# Mine.\n", None)
    assert original in workspace.texts_without("copy.norm").norms
    assert original not in workspace.current().texts.norms


def test_a_draft_with_errors_is_saved_only_on_purpose_and_can_be_mended(client, mine, next_year):
    wrong = next_year().replace("€/kWh", "€/kW")
    assert save(client, wrong).status_code == 422
    assert list(mine.iterdir()) == []
    saved = save(client, wrong, despite_errors=True).json()
    assert "/edit/draft?file=prices-2031.norm" in client.get("/bill").text
    assert client.get("/edit/draft?file=prices-2031.norm").status_code == 200
    assert save(client, next_year(), file=saved["file"], version=saved["version"]).status_code == 200
    assert client.get("/bill").status_code == 200


def test_mending_a_norm_beneath_saves_a_copy(client, rules, mine):
    original = (rules / "prices.norm").read_text(encoding="utf-8")
    mended = original.replace("0.20", "0.21")
    assert "takes the place of" in client.post("/edit/check", json={"text": mended}).json()["html"]
    assert save(client, mended).status_code == 200
    assert (rules / "prices.norm").read_text(encoding="utf-8") == original
    assert "+0.10" in client.get("/compare?file=prices-2030.norm").text
