"""What the title of a column says that it holds, in the languages that line lists are kept in."""

from __future__ import annotations

from enum import IntEnum
from functools import lru_cache

from headwater.io.linelist._terms import Terms


class Link(IntEnum):
    """How surely a title names other people. The higher, the less the cells need to prove."""

    NONE = 0
    CONTACT = 1
    SOURCE = 2
    SHARED_FROM = 3
    INFECTOR = 4


class When(IntEnum):
    """What a date is the date of. The higher, the better it stands for the onset."""

    OTHER_EVENT = 0
    UNKNOWN = 1
    ADMISSION = 2
    SOME_TIME = 3
    REPORT = 4
    CONFIRMATION = 5
    TEST = 6
    INFECTION = 7
    ONSET = 8


_ID = Terms(
    "id ids *_id uid uuid guid identifi* kennung code codigo codice kode kod nu no nr num number "
    "numero nummer *nummer numer nomor n key label record folio epid mrn номер код ид *编号* "
    "*編號* *番号* *번호* رقم ma stt"
)
_PERSON = Terms(
    "case cases patient* person* name names node subject participant individual infectee infected "
    "child secondary user username account author handle screen_name fall cas caso casos paciente "
    "paziente pacjent pasien kasus hasta vaka geval przypad* pripad tapaus nom nombre nome naam "
    "navn namn nimi nama jina imie isim ad ten benh_nhan пациент* пацієнт* случа* имя фио больн* "
    "*病例* *患者* *姓名* *氏名* *症例* *환자* *확진자* *이름* الاسم الحالة usuario utilisateur "
    "nutzer"
)
_FACT = Terms(
    "age age_group duplicate* reported_by entered_by recorded_by interviewed_by sex gender "
    "generation weight height count degree rank score lat lon latitude longitude ward room bed "
    "class household family cluster outbreak phone tel telephone mobile zip postcode address "
    "district village city county region province country hospital occupation type setting "
    "relation* note notes comment* remark* text url followers friends likes retweets instance "
    "instrument alter geschlecht edad sexo sexe idade eta sesso leeftijd wiek vek yas umur usia "
    "alder ika возраст вік пол *年龄* *年齢* *性别* *性別* 나이 연령 성별"
)
_INFECTOR = Terms(
    "infector* infecter infecteur infectador infected_by infected_from contracted_from caught_from "
    "acquired_from transmitted_by transmitted_from who_infected source_case* source_patient "
    "parent_case ifto infiziert_von infiziert_durch angesteckt_* quellfall contagiad*_por "
    "infectad*_por infetad*_por contaminad*_por caso_fuente caso_fonte contamine*_par infecte*_par "
    "contaminateur cas_source contagiat*_da infettat*_da besmet_door geinfecteerd_door smitt*_av "
    "smitt*_af zakazon*_przez zarazon*_przez nakazen*_od bulastiran tertular_dari ditularkan_oleh "
    "lay_tu заразил* зараж*_от инфицирован*_от *传染者* *전파자*"
)
_SHARED_FROM = Terms(
    "retweeted* retweet_of retweet_from rt_from rt_user reposted* repost_of reshared* shared_from "
    "forwarded_from fwd_from in_reply_to* reply_to replied_to quoted boosted* heard_from "
    "referenced_tweet* original_author original_poster original_user referred_by"
)
_SOURCE = Terms(
    "source* parent* from via contact_of origin index index_case primary_case exposed_to "
    "exposed_by exposure exposure_source epi_link* linked* link ancestor donor *quelle indexfall "
    "indexperson fuente origen indice fonte origem origine bron* *kilde *kalla zrodlo zdroj kaynak "
    "sumber nguon lahde источник* джерело *感染源* *传染源* *傳染源* *来源* *감염원* *선행* مصدر"
)
_CONTACT = Terms(
    "contact* met knows mention* related* links connections partner* household_members *kontakt* "
    "contato* contatt* kontak temas* контакт* *接触* *接觸* *접촉* *مخالط* vinculo nexo lien"
)
_INFECTED_BY_THEM = Terms(
    "infectees infected_whom whom_infected transmitted_to spread_to passed_to secondary_cases "
    "children offspring"
)
_NOT_PEOPLE = Terms(
    "number_of no_of emergency kin tracer officer travel* n num count total nb anzahl nombre_de "
    "numero_de date time day onset type setting place location country phone tel email mobile "
    "address details info method status age sex gender relation relationship duration data at url "
    "text fecha datum followers"
)
_FAR_END = Terms("target* to dest destination dst receiver recipient alter ziel destino cible")

_TIME = Terms(
    "date* *date dt day time *timestamp datetime t when at utc round step *datum* tag zeit* fecha* "
    "fec dia data jour heure giorno dato dag tarih* tanggal tgl tarehe ngay pvm *paiva дата время "
    "*日* *时间* *時間* *일 *일자 *날짜* تاريخ ημερομηνια *วัน*"
)
_EVENTS = {
    When.OTHER_EVENT: Terms(
        "birth* *birth dob born death* died dead deceased outcome recover* discharg* resol* end "
        "ended until last vacc* dose updat* modif* edit* change* follow* visit* travel* arriv* "
        "depart* return* expos* contact interview* export* download* scraped retrieved joined "
        "user_created* account_creat* author_created* burial funeral release* age duration delay "
        "infector source parent index retweeted original quoted *geburt* geb *tod* verstorben "
        "sterbe* genes* entlass* *ende impf* nacimiento nac nasc* naissance nascita geboorte* "
        "urodz* lahir dogum defuncion def muerte fallec* obito deces decesso overlij* alta "
        "recupera* cura guerison guarigione sortie issue fin vacun* evoluca* рожд* народж* смерт* "
        "выписк* выздоров* *出生* *生年* *死亡* *出院* *退院* *생년* *사망* *퇴원*"
    ),
    When.ONSET: Terms(
        "*onset* symptom* sympt sx illness ill sick prodrome rash fever doo ons erkrank* *beginn "
        "sintoma* sin_pri fis debut inizio sintomi eerste_ziektedag ziekte* klachten insjukn* "
        "zachorow* objaw* priznak* semptom* belirti* gejala oire* khoi_phat dalili заболев* "
        "симптом* захвор* *发病* *發病* *発症* *発病* *발병* *증상* *الأعراض* συμπτωμ* *เริ่มป่วย*"
    ),
    When.INFECTION: Terms("infect* infek* infiz* infecc* contagio зараж* *感染* *감염*"),
    When.TEST: Terms(
        "test* *test sampl* specimen swab* collect* pcr lab abstrich* probe* muestra prueba toma "
        "prelev* coleta amostra tampone анализ* тест* *采样* *検査* *採取* *검사*"
    ),
    When.CONFIRMATION: Terms(
        "confirm* conf diagnos* dx positiv* result* detect* bestatig* conferm* konfirmasi tani "
        "диагноз* подтвер* выявлен* *确诊* *確診* *確定* *診断* *判明* *확진*"
    ),
    When.REPORT: Terms(
        "report* notif* announc* regist* enrol* melde* *meldung gemeldet declar* signal* melding* "
        "zglosz* bildirim lapor* регистрац* *报告* *報告* *公表* *通報* *신고*"
    ),
    When.ADMISSION: Terms(
        "admi* hosp* isolat* quarant* consult* aufnahme* ingreso interna* ricovero госпитал* "
        "*入院* *입원*"
    ),
}
_POSTED = Terms("created* posted* published* shared* sent tweeted* first_seen inicio start*")
_BEGINNING = Terms("*onset* *beginn debut inizio doo fis")
_DAY_COUNT = Terms("date day days time t dt of first since start round step at")
_MOMENTS = Terms(
    "timestamp infection infected report reported recovery recovered test tested negative"
)

RECOVERY = Terms(
    "recover* cured healed resol* removal removed genes* recupera* cura curacion guerison gueri "
    "guarigione guarit* herstel* sembuh iyiles* выздоров* *治愈* *康复* *回復* *완치* *해제*"
)
END = Terms(
    "outcome* discharg* death died status_change release* ausgang entlass* verstorben sterbe* "
    "desenlace evoluc* evolution desfecho alta defuncion obito issue sortie deces esito uitkomst "
    "исход* выписк* смерт* *转归* *転帰* *出院* *退院* *死亡* *퇴원* *사망*"
)
CLASSIFICATION = Terms(
    "classif* class_final case_def* case_cat* case_type epi_case_def *klassifi* falldefinition "
    "clasific* классифик* *分类* *分類*"
)
STATUS = Terms(
    "status fallstatus state estado estatus statut etat stato zustand condition condicion situacao "
    "stan durum* статус состояние *状态* *状態* *상태*"
)
RESULT = Terms(
    "result* *ergebnis befund risultato uitslag wynik sonuc* hasil pcr результат* *结果* *結果* "
    "*결과*"
)
BESIDE_STATUS = Terms(
    "case cases patient current final epi lab laboratory test health clinical disease infection of "
    "the at id is has covid 19 sars cov 2 rt de del do da du la caso cas fall paciente actual "
    "atual actuel finale prueba laboratorio labor teste случая теста"
)
_CASE = Terms(
    "result case infected positive ill sick confirmed affected fall infiziert krank cas caso "
    "infectad* infecte* malade enfermo"
)
_OVER = Terms("death died dead deceased verstorben sterbe* *tod* fallec* defuncion obito deces")
_CLINICAL = Terms(
    "fever cough* rash vomit* diarrh* *ache* chills nausea pain bleed* fatigue sore dyspn* "
    "*symptom* vacc* hospital* admi* icu ventil* pregnan* travel* contact* expos* ate isolat* "
    "quarant* smok* diabet* comorbid* hcw worker staff alive source fieber husten geimpft fiebre "
    "tos vacun* febre tosse vacin* fievre toux"
)
_NEGATIVE = Terms("neg negativ* negatif negatief *阴性* *陰性* *음성* отрицат*")
_ACCOUNT = Terms("user* account author handle screen_name channel usuario utilisateur nutzer")


@lru_cache(maxsize=1024)
def link(title: str) -> Link:
    if _INFECTED_BY_THEM.within(title):
        return Link.NONE if _NOT_PEOPLE.within(title) else Link.CONTACT
    if _INFECTOR.within(title):
        rest = _ID.removed(_INFECTOR.removed(title))
        return Link.NONE if _NOT_PEOPLE.within(rest) else Link.INFECTOR
    if _NOT_PEOPLE.within(title) and not _SHARED_FROM.make_up(title.removesuffix(" status id")):
        return Link.NONE
    if _ID.removed(title) == "by":
        return Link.SOURCE
    kinds = {Link.SHARED_FROM: _SHARED_FROM, Link.SOURCE: _SOURCE, Link.CONTACT: _CONTACT}
    return next((kind for kind, terms in kinds.items() if terms.within(title)), Link.NONE)


def identifies(title: str) -> int:
    """3 for a title such as ``case id``, 2 for ``id`` or ``name``, and 1 for ``lab number``."""
    rest = _PERSON.removed(_ID.removed(title))
    if rest == title or is_fact(title) or names_time(title):
        return 0
    if rest not in ("", "of", "de", "del", "do", "du", "full", "unique", "visual"):
        return 1
    return 2 + (_PERSON.within(title) and _ID.within(title))


def is_fact(title: str) -> bool:
    return _FACT.within(title)


def is_far_end(title: str) -> bool:
    return _FAR_END.within(title) and not link(title)


def names_time(title: str) -> bool:
    return _TIME.within(title)


def when(title: str) -> When:
    if names_negative(title):
        return When.OTHER_EVENT
    event = next((kind for kind, terms in _EVENTS.items() if terms.within(title)), None)
    if event is not None:
        return event
    return When.SOME_TIME if names_time(title) or _POSTED.within(title) else When.UNKNOWN


def may_count_days(title: str) -> bool:
    """Whether numbers under `title` are times: ``onset day``, but not ``days since onset``."""
    rest = _DAY_COUNT.removed(title)
    if not rest:
        return names_time(title) and "date" not in title
    if _BEGINNING.within(rest) and _EVENTS[When.ONSET].make_up(rest):
        return "since" not in title
    return _MOMENTS.make_up(rest) and names_time(title) and "since" not in title


@lru_cache(maxsize=1024)
def is_heading(title: str) -> bool:
    """Whether `title` is one that line lists use, for whatever it may be."""
    others = (STATUS, CLASSIFICATION, RESULT, END, RECOVERY)
    return bool(
        identifies(title)
        or link(title)
        or is_fact(title)
        or when(title) != When.UNKNOWN
        or any(terms.within(title) for terms in others)
    )


def stem(title: str) -> str:
    """What ``contact 1`` and ``contact 2`` share."""
    return " ".join(word for word in title.split() if not word.isdigit())


def names_account(title: str) -> bool:
    return _ACCOUNT.within(title)


def may_count_people(title: str) -> bool:
    """Whether a small number under `title` may be how many contacts there were, not which."""
    return (
        stem(title) == title
        and not _ID.within(title)
        and title.split()[-1] not in ("of", "with", "met", "knows")
    )


def promises_time(title: str) -> bool:
    """Whether `title` says that even bare numbers under it are times."""
    is_timely = names_time(title) or _POSTED.within(title) or _BEGINNING.within(title)
    return is_timely and not title.endswith((" id", " by"))


def counts_steps(title: str) -> bool:
    """Whether `title` is a simulator's, which marks with -1 those that it never reached."""
    return title in ("time", "t", "round", "step", "infection time")


def names_status(title: str) -> bool:
    """Whether `title` is one such as ``final classification``, and not ``vaccine status``."""
    rest = title
    for terms in (CLASSIFICATION, STATUS, RESULT):
        rest = terms.removed(rest)
    return rest != title and not BESIDE_STATUS.removed(rest)


def asks_if_case(title: str) -> bool:
    return _CASE.within(title)


def asks_if_over(title: str) -> bool:
    """Whether a yes or a date under `title` says that a case has recovered or died."""
    return RECOVERY.within(title) or _OVER.within(title)


def names_end(title: str) -> bool:
    return (asks_if_over(title) or END.within(title)) and not link(title)


def names_outcome(title: str) -> bool:
    return names_end(title) or names_status(title)


def names_negative(title: str) -> bool:
    return _NEGATIVE.within(title)


def is_clinical(title: str) -> bool:
    """Whether a yes or no under `title` is about a symptom, an exposure or care."""
    return _CLINICAL.within(title) or is_fact(title) or names_end(title)
