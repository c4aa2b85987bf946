"""What the words in cells mean: not known, no infector, a case or none, recovered or dead."""

from __future__ import annotations

import functools
import re
from collections.abc import Collection
from enum import Enum, auto

from headwater.io.cases._status import answer
from headwater.io.linelist._terms import Terms, plain

_GIVEN_NAMES = ("Na", "Nan", "Nil", "Ni", "No", "Non", "Ne", "Sin")
_NOT_KNOWN = Terms(
    "refused declined not_asked lost lost_to_follow_up n_a nan nat null none nil no unknown unk "
    "ukn uk_n n_k n_d n_r s_d s_i k_a missing blank empty not_known not_available not_applicable "
    "not_recorded not_reported not_specified not_stated not_identified not_found no_data no_info* "
    "unspecified unclear uncertain undetermined unidentified undefined dont_know don_t_know "
    "do_not_know dk tbd tbc pending under_investigation investigating unbekannt* unklar ungeklart "
    "kein keine keiner keine_angabe nicht_bekannt nicht_ermittel* inconnu* aucun* indetermin* "
    "non_renseigne* non_connu* nsp desconocid* ningun* se_desconoce sin_dato* sin_informacion "
    "no_aplica no_sabe en_estudio en_investigacion desconhecid* ignorad* nenhum* nao_informado "
    "sem_informacao em_investigacao sconosciut* ignot* nessun* non_not* onbekend geen n_v_t okand "
    "ukjent ukendt tuntematon nieznan* brak brak_danych neznam* necunoscut* ismeretlen nepoznat* "
    "bilinmiyor bilinmeyen belirsiz yok tidak_diketahui tidak_ada haijulikani khong_ro chua_ro "
    "αγνωστ* неизвест* невідом* нет нет_данных не_установлен* н_д 不明 不详 不詳 未知 无 無 なし "
    "調査中 미상 불명 없음 조사_중 غير_معروف مجهول ไม่ทราบ अज्ञात"
)
_NO_PERSON = Terms(
    "same ditto idem above yes true import* communit* local locally travel travell* abroad "
    "overseas foreign index primary seed root origin* first self sporadic unlinked untraced "
    "environment* zoono* animal* spillover food foodborne water waterborne nosocomial hospital "
    "healthcare household home family work workplace school church market funeral wedding party "
    "event gathering cluster outbreak other others multiple various several external outside "
    "nobody no_one false deleted removed suspended ausland reise* einreise indexfall primarfall "
    "gemeinschaft sonstige* andere comunit* comunidad* comunidade viaje viagem viaggio extranjero "
    "exterior estero etranger voyage communaut* autocton* autochton* indice primario otro* outro* "
    "autre* altro buitenland utland* utomlands ithal yurt_disi impor nhap_canh cong_dong завоз* "
    "привозн* *输入* *輸入* 境外* 社区* 市中* 海外* 해외* 지역사회* وافد"
)
_BESIDE = Terms(
    "case cases contact source infection transmission acquired spread exposure history related "
    "associated link known patient no not yet of the a caso cas fall fuente fonte transmision"
)
_FIRST_CASE = Terms("index primary seed root origin first source case patient zero")
_NO_ACCOUNT = Terms("deleted removed suspended unavailable original false")
_PLACES_AND_ROLES = Terms(
    "hospital clinic ward care_home nursing prison jail school nursery daycare university college "
    "office factory plant farm mine gym bar pub club cafe restaurant canteen hotel hostel shelter "
    "camp ship cruise flight bus train mosque temple choir concert conference festival funeral "
    "wedding party market supermarket shop mall meeting trip holiday village household cluster "
    "outbreak event mother father mum mom dad parent parents wife husband spouse partner daughter "
    "child children brother sister sibling grand*ther aunt uncle cousin relative* friend* "
    "colleague* coworker co_worker neighbo* classmate roommate visitor* customer* staff stranger "
    "krankenhaus pflegeheim altenheim schule kita arbeit* feier hochzeit haushalt familie mutter "
    "vater ehe*ann ehefrau kolleg* freund* nachbar* hopital ecole travail mariage famille mere "
    "pere conjoint* collegue* voisin* escuela escola colegio trabajo trabalho iglesia igreja "
    "fiesta boda hogar familia familiar madre padre espos* marido amig* vecin* vizinh* ospedale "
    "scuola lavoro famiglia ziekenhuis werk gezin больниц* школ* работ* семья *医院* *病院* *家族* "
    "*家庭* *교회* *병원*"
)
_ALSO_GIVEN_NAMES = {
    "jordan",
    "georgia",
    "chad",
    "india",
    "israel",
    "kenya",
    "mali",
    "malin",
    "asia",
}
_IMPORTED_FROM = re.compile(r"(import\w*|travel\w*|returned) (from|to|de|aus|history) ")
_TOTAL = Terms(
    "total totals totale totaal grand_total sum summe gesamt insgesamt итого всего 合计 合計"
)


class Status(Enum):
    BLANK = auto()
    UNCLEAR = auto()
    YES = auto()
    NO = auto()
    CASE = auto()
    SUSPECTED = auto()
    NO_CASE = auto()
    RECOVERED = auto()
    DEAD = auto()


ILL = frozenset({Status.YES, Status.CASE, Status.RECOVERED, Status.DEAD})
WELL = frozenset({Status.NO, Status.NO_CASE})
_COMPARTMENTS = {"s": Status.NO_CASE, "e": Status.CASE, "i": Status.CASE, "r": Status.RECOVERED}
_NEGATION = Terms("not no non nicht kein* nao pas sin niet nie не tidak")
_STATUSES = {
    Status.RECOVERED: Terms(
        "recover recovered recovery cured healed discharged released resolved removed genesen "
        "geheilt entlassen recuperad* curad* cura alta gueri* retabli* guarit* dimess* hersteld "
        "genezen tillfrisknad ozdrow* wyzdrow* sembuh iyilesti taburcu выздоров* выписан* одужа* "
        "*治愈* *康复* *出院* *回復* *退院* *완치* *퇴원* *해제*"
    ),
    Status.DEAD: Terms(
        "dead death died deceased fatal expired verstorben gestorben tot fallecid* muert* "
        "defuncion obito morto morta mort decede* deces decedut* overleden avliden zgon zmarl* "
        "meninggal oldu vefat умер* помер* смерть *死亡* *사망*"
    ),
    Status.NO_CASE: Terms(
        "discarded ruled_out excluded negativ* negatif negatief uninfected susceptible "
        "ausgeschlossen verworfen descartad* ecarte* exclu exclue infirme esclus* uitgesloten "
        "ujemny wykluczony отрицат* исключ* *阴性* *陰性* *排除* *음성*"
    ),
    Status.CASE: Terms(
        "confirm* probabl* presumptive positiv* positif positief infected infectious active ill "
        "sick symptomatic asymptomatic hospitali* admitted isolated isolation icu alive recovering "
        "under_treatment in_treatment stable critical leve moderado grave asintomatico mild "
        "moderate severe transferred migrated *bestatigt* wahrscheinlich erkrankt stationar "
        "provavel probabile confermat* activo ativo actif vivo vivant internad* ricoverat* "
        "bevestigd waarschijnlijk potwierdz* dodatni konfirmasi dirawat pozitif kesin olasi "
        "подтвер* вероятн* положит* *确诊* *確診* *確定* *阳性* *陽性* *入院* *확진* *양성*"
    ),
    Status.SUSPECTED: Terms(
        "suspect* possible verdacht* sospech* suspeit* sospett* posible possivel mogelijk suspek "
        "supheli подозр* *疑似* *의심*"
    ),
}
_A_CASE = Terms("case cas caso fall geval infected infecte* infectad* infiziert detected ill sick")
_ROLE_OF_CASE = Terms("case cas caso fall index primary secondary tertiary confirmed probable")
_ROLE_OF_CONTACT = Terms("contact kontakt* contacto contato contatto control controle kontrolle")
_CODED = re.compile(r"^lng reference data category (case classification|outcome|\w+ \w+) ")


def is_not_known(cell: str) -> bool:
    """Whether `cell` is blank, a mark such as ``?``, or words such as ``not recorded``."""
    if cell.isdigit() or cell in _GIVEN_NAMES:
        return False
    if cell[:1] == "#" and (cell[-1] in "!?" or cell == "#N/A"):
        return True
    if cell[:1] == "@":
        return cell == "@"
    return not (text := plain(cell.lower())) or _NOT_KNOWN.make_up(text)


def is_nobody(cell: str) -> bool:
    """Whether `cell`, in place of an infector, names no person."""
    if cell in _GIVEN_NAMES or cell[0].isdigit() or cell[0] == "@":
        return cell == "No"
    text = plain(cell)
    rest = _NO_PERSON.removed(_NOT_KNOWN.removed(text))
    return (
        is_not_known(cell)
        or (rest != text and not _BESIDE.removed(rest))
        or text in ("x", "xx", "xxx", "contact")
        or bool(_IMPORTED_FROM.match(text))
    )


def is_no_account(cell: str) -> bool:
    """Whether `cell`, in place of a handle, names none. Nearly any word may be a handle."""
    is_word = cell.strip("[]<>()").isalpha()
    return (is_word and _NO_ACCOUNT.make_up(plain(cell))) or (
        is_not_known(cell) and ("_" not in cell or not cell.strip("_"))
    )


def names_first_case(cell: str) -> bool:
    return _FIRST_CASE.make_up(plain(cell))


def is_place_or_role(cell: str) -> bool:
    """Whether `cell` is such as ``Harbour Gym``, ``Italy`` or ``her mother``, and not a name."""
    text = plain(cell)
    return _PLACES_AND_ROLES.within(text) or (len(text) > 3 and text in _countries())


@functools.cache
def _countries() -> set[str]:
    from babel import Locale

    names = (
        x for code in ("en", "es", "fr", "de", "pt") for x in Locale(code).territories.values()
    )
    return set(map(plain, names)) - _ALSO_GIVEN_NAMES


def is_total(cell: str) -> bool:
    return _TOTAL.make_up(_BESIDE.removed(plain(cell).rstrip(" 0123456789")))


def statuses(cells: Collection[str]) -> dict[str, Status]:
    """What each of a column's distinct `cells` says. S, I and R mean something only together."""
    letters = {cell.lower() for cell in cells} - {""}
    if {"i", "r"} <= letters <= _COMPARTMENTS.keys() or letters == {"s", "r"}:
        return {cell: _COMPARTMENTS.get(cell.lower(), Status.BLANK) for cell in cells}
    return {cell: _status(cell) for cell in cells}


def tells_cases_from_contacts(cells: Collection[str]) -> bool:
    """Whether a column, whatever its title, calls each row either a case or a contact."""
    texts = {_CODED.sub("", plain(cell)) for cell in cells if not is_not_known(cell)}
    cases = set(filter(_ROLE_OF_CASE.make_up, texts))
    contacts = set(filter(_ROLE_OF_CONTACT.make_up, texts))
    return bool(cases - {"index", "primary"} and contacts) and texts == cases | contacts


def _status(cell: str) -> Status:
    """What a cell of a status, classification, result or outcome column says."""
    if said := answer(cell):
        return {"yes": Status.YES, "no": Status.NO, "ill": Status.CASE}.get(said, Status.NO_CASE)
    if not cell:
        return Status.BLANK
    text = _CODED.sub("", plain(cell))
    if _ROLE_OF_CASE.make_up(text) or _ROLE_OF_CONTACT.make_up(text):
        return Status.CASE if _ROLE_OF_CASE.make_up(text) else Status.NO_CASE
    if "?" in cell or is_not_known(cell):
        return Status.UNCLEAR
    found = next((kind for kind, terms in _STATUSES.items() if terms.within(text)), Status.UNCLEAR)
    if not _NEGATION.within(text) or found == Status.NO_CASE:
        return found
    if found in (Status.RECOVERED, Status.DEAD):
        return Status.CASE
    rest = _NEGATION.removed(text).split()
    is_denial = _A_CASE.make_up(" ".join(x for x in rest if x not in ("a", "un", "es", "e", "um")))
    return Status.NO_CASE if is_denial else Status.UNCLEAR
