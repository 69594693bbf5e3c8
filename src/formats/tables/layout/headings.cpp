#include "formats/tables/layout/headings.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <unordered_map>

#include "formats/tables/cells/quantities.hpp"
#include "formats/tables/cells/words.hpp"
#include "formats/text/strings.hpp"

namespace crewline::formats::tables {
namespace {

// Each list holds keys (see keyOf), the best fit first: English, then the German, French, Spanish,
// Portuguese, Italian, Dutch, Polish, Swedish, Russian, Chinese and Japanese of planning tools.
constexpr std::string_view kRowNumberKeys =
    "id nr no № n nº num number nummer numero ид идентификатор номер №пп 标识号 序号 编号 番号";
constexpr std::string_view kTaskIdKeys =
    "taskid activityid jobid taskcode activitycode taskno tasknr tasknumber activityno "
    "activitynumber jobno jobnr vorgangsid vorgangsnr vorgangsnummer aktivitatsid iddactivite "
    "idactivite iddelactivite iddeactividad iddaatividade idattivita activiteitid idработы "
    "идентификаторработы 作业代码 アクティビティid";
constexpr std::string_view kSpareIdKeys = "uniqueid uid code codigo код ref key item row line";
constexpr std::string_view kTaskNameKeys =
    "taskname activityname jobname vorgangsname aktivitatsname nomdelatache nomdelactivite "
    "nomdactivite nombredetarea nombredelatarea nombredeactividad nomedatarefa nomedaatividade "
    "nomeattivita taaknaam activiteitnaam nazwazadania aktivitetsnamn названиезадачи "
    "названиеработы 任务名称 作业名称 タスク名 アクティビティ名";
constexpr std::string_view kNameKeys =
    "name nom nombre nome naam nazwa namn bezeichnung название наименование 名称 名前";
constexpr std::string_view kTaskKeys =
    "task tasks activity activities job operation step vorgang aufgabe aktivitat tache activite "
    "tarea actividad tarefa atividade attivita taak activiteit zadanie aktivitet задача 任务 "
    "タスク";
constexpr std::string_view kDescriptionKeys =
    "title tasktitle taskdescription activitydescription description desc beschreibung libelle "
    "descripcion descricao descrizione omschrijving описание";
constexpr std::string_view kDurationKeys =
    "duration originalduration plannedduration estimatedduration taskduration activityduration "
    "dur processingtime dauer ursprunglichedauer geplantedauer duree "
    "dureeinitiale dureeplanifiee duracion duracionoriginal duracao duracaooriginal durata "
    "durataoriginale duur oorspronkelijkeduur czastrwania varaktighet длительность "
    "продолжительность исходнаядлительность плановаядлительность 工期 原定工期 期間 当初所要期間 "
    "workdays workingdays days weeks hours minutes tage stunden jours heures dias horas time";
constexpr std::string_view kPredecessorKeys =
    "predecessordetails predecessors predecessor predecessorids predecessorid predecessortasks "
    "immediatepredecessors immediatepredecessor preds pred dependson dependencies dependency "
    "depends precededby prerequisites after vorganger vorgangerdetails predecesseurs predecesseur "
    "antecedents predecesoras predecesores predecesora predecesor predecessoras predecessores "
    "predecessora predecessori voorafgaandetaken voorgangers voorganger poprzedniki "
    "foregaendeaktiviteter предшественники предшественник 前置任务 紧前作业 先行タスク";
constexpr std::string_view kSuccessorKeys =
    "successordetails successors successor successorids successorid nachfolger successeurs "
    "successeur sucesoras sucesores sucesora sucesor sucessoras sucessores sucessora successori "
    "opvolgendetaken opvolgers nastepniki последователи последователь 后续任务 紧后作业 後続タスク";
constexpr std::string_view kResourceKeys =
    "resourcenames resourcename resources resource crew crews trade trades craft ressourcennamen "
    "ressourcenname ressourcen ressource nomsressources nomsdesressources nomdelaressource "
    "ressources nombresdelosrecursos nombresderecursos nombredelrecurso nomesdosrecursos "
    "nomesderecursos nomedorecurso recursos recurso nomirisorse nomerisorsa risorse risorsa "
    "resourcenamen resourcenaam nazwyzasobow nazwazasobu zasoby resursnamn названияресурсов "
    "названиересурса ресурсы ресурс 资源名称 资源 リソース名 リソース";
constexpr std::string_view kResourceIdKeys =
    "resourceid resourceids ressourcenid idderessource idderecurso iddorecurso idресурса 资源代码";
constexpr std::string_view kUnitsKeys =
    "budgetedunitstime remainingunitstime assignmentunits units quantity qty crewsize headcount "
    "workers demand einheiten anzahl unites unidades unita eenheden единицы количество";
constexpr std::string_view kCapacityKeys =
    "capacity available availability limit max maximum kapazitat kapazitaet capacite capacidad "
    "capacidade capacita capaciteit";
constexpr std::string_view kCalendarKeys =
    "calendar calendarname taskcalendar basecalendar kalender vorgangskalender basiskalender "
    "calendrier calendrierdebase calendario calendariobase kalendarz календарь базовыйкалендарь "
    "日历 基准日历 カレンダー";
constexpr std::string_view kTypeKeys =
    "type resourcetype relationshiptype linktype relationship kind art typ tipo тип 类型 種類";

struct Meaning {
  Subject subject;
  Field field;
  std::array<std::string_view, 4> keys;
};

constexpr auto kMeanings = std::to_array<Meaning>({
    {Subject::Tasks, Field::Id, {kRowNumberKeys, kTaskIdKeys, kSpareIdKeys}},
    {Subject::Tasks, Field::Name, {kTaskNameKeys, kNameKeys, kDescriptionKeys, kTaskKeys}},
    {Subject::Tasks, Field::Duration, {kDurationKeys}},
    {Subject::Tasks, Field::Predecessors, {kPredecessorKeys}},
    {Subject::Tasks, Field::Successors, {kSuccessorKeys}},
    {Subject::Tasks, Field::Resources, {kResourceKeys, kResourceIdKeys, "demands assignedto"}},
    {Subject::Tasks, Field::Units, {kUnitsKeys}},
    {Subject::Tasks, Field::Mode, {"mode modus modo режим"}},
    {Subject::Tasks,
     Field::Level,
     {"outlinelevel wbslevel gliederungsebene niveauhierarchique niveldeesquema "
      "niveldaestruturadetopicos livellostruttura overzichtsniveau poziomkonspektu "
      "dispositionsniva уровеньструктуры 大纲级别 アウトラインレベル level"}},
    {Subject::Tasks,
     Field::Outline,
     {"outlinenumber wbs wbscode psp pspcode gliederungsnummer edt eap сдр"}},
    {Subject::Tasks, Field::Parent, {"parent parentid parenttask summarytask phase"}},
    {Subject::Tasks,
     Field::Start,
     {"start startdate starttime plannedstart scheduledstart earlystart begin anfang beginn "
      "startdatum debut datededebut comienzo inicio fechadeinicio datadeinicio inizio begindatum "
      "rozpoczecie начало датаначала 开始时间 开始 開始日"}},
    {Subject::Tasks,
     Field::Finish,
     {"finish finishdate finishtime end enddate endtime plannedfinish scheduledfinish earlyfinish "
      "ende enddatum fertigstellen fin datedefin fechadefin termino conclusao fine einddatum einde "
      "zakonczenie slut окончание датаокончания 完成时间 完成 終了日"}},
    {Subject::Tasks,
     Field::Release,
     {"release releasedate releasetime earlieststart notbefore startnoearlierthan startonorafter "
      "fruhesterstart"}},
    {Subject::Tasks,
     Field::Deadline,
     {"deadline latestfinish finishby finishnolaterthan finishonorbefore stichtag "
      "frist echeance fechalimite datalimite prazo scadenza terminostateczny крайнийсрок 期限"}},
    {Subject::Tasks, Field::Due, {"due duedate dueby"}},
    {Subject::Tasks, Field::LateCost, {"latecost"}},
    {Subject::Tasks, Field::EarlyCost, {"earlycost"}},
    {Subject::Tasks,
     Field::Priority,
     {"priority levelingpriority levellingpriority activitylevelingpriority"}},
    {Subject::Tasks, Field::Constraint, {"constrainttype primaryconstraint constraint"}},
    {Subject::Tasks, Field::ConstraintDate, {"constraintdate primaryconstraintdate"}},
    {Subject::Tasks, Field::Calendar, {kCalendarKeys}},
    {Subject::Tasks, Field::Pausable, {"pausable canpause"}},
    {Subject::Tasks,
     Field::Milestone,
     {"milestone meilenstein jalon hito marco mijlpaal веха 里程碑"}},
    {Subject::Tasks, Field::Active, {"active aktiv actif activo ativo attiva actief активная"}},
    {Subject::Tasks,
     Field::Remaining,
     {"remainingduration remaining remainingdays durationremaining restdauer verbleibendedauer "
      "dureerestante duracionrestante duracaorestante duratarimanente оставшаясядлительность "
      "剩余工期 残存期間"}},
    {Subject::Tasks,
     Field::Percent,
     {"percentcomplete pctcomplete complete completion completed progress progresspct "
      "progresspercent done percentdone "
      "activitycomplete durationcomplete abgeschlossen fortschritt acheve avancement completado "
      "avance concluida concluido progresso completamento завершения выполнено 完成百分比 进度 "
      "達成率 進捗率 進捗"}},
    {Subject::Tasks,
     Field::ActualStart,
     {"actualstart actualstartdate actstart aktuelleranfang debutreel comienzoreal inicioreal "
      "inizioeffettivo фактическоеначало 实际开始时间 実績開始日 実績開始"}},
    {Subject::Tasks,
     Field::ActualFinish,
     {"actualfinish actualfinishdate actfinish actualend actualenddate aktuellesende finreelle "
      "finreal "
      "terminoreal fineeffettiva фактическоеокончание 实际完成时间 実績終了日 実績終了"}},
    {Subject::Tasks, Field::Lag, {"lag lagtime zeitabstand decalage demora"}},
    {Subject::Tasks, Field::Ignored, {"crewlinestart crewlinefinish crewlinefloat crewlinemoved"}},
    {Subject::Resources, Field::Id, {kResourceIdKeys, kRowNumberKeys}},
    {Subject::Resources, Field::Name, {kResourceKeys, kNameKeys}},
    {Subject::Resources,
     Field::Capacity,
     {kCapacityKeys, kMaxUnitsKeys, "units quantity qty count headcount anzahl количество"}},
    {Subject::Resources,
     Field::Cost,
     {"unitcost costperunit standardrate stdrate priceunit rate standardsatz tauxstandard "
      "txstandard tasaestandar taxapadrao tariffastandard standaardtarief стандартнаяставка "
      "标准费率 標準単価 cost costs price kosten cout coste costo custo стоимость"}},
    {Subject::Resources, Field::Type, {kTypeKeys}},
    {Subject::Resources, Field::Calendar, {kCalendarKeys}},
    {Subject::Resources, Field::From, {"from availablefrom effectivedate"}},
    {Subject::Links, Field::Predecessors, {kPredecessorKeys, "from"}},
    {Subject::Links, Field::Successors, {kSuccessorKeys, "to"}},
    {Subject::Links, Field::Type, {kTypeKeys}},
    {Subject::Links, Field::Lag, {"lag minlag minimumlag zeitabstand decalage demora"}},
    {Subject::Links, Field::MaxLag, {"maxlag maximumlag"}},
    {Subject::Links, Field::Calendar, {kCalendarKeys, "lagcalendar"}},
    {Subject::Assignments, Field::Id, {kTaskIdKeys, kTaskKeys, kTaskNameKeys}},
    {Subject::Assignments, Field::Resources, {kResourceIdKeys, kResourceKeys}},
    {Subject::Assignments, Field::Units, {kUnitsKeys}},
    {Subject::Calendars, Field::Calendar, {kCalendarKeys}},
    {Subject::Calendars, Field::Days, {"days day date dates weekdays"}},
    {Subject::Calendars, Field::Hours, {"hours workinghours workingtime shifts"}},
});

/// Where two kinds of table fit a header equally well, the earlier wins.
constexpr std::array kSubjects{Subject::Calendars, Subject::Tasks, Subject::Links,
                               Subject::Resources, Subject::Assignments};

struct Match {
  Field field;
  std::size_t rank;  // The lower, the better.
};
using Vocabulary = std::unordered_map<std::string_view, Match>;

const Vocabulary& vocabularyOf(Subject subject) {
  static const std::map<Subject, Vocabulary> kVocabularies = [] {
    std::map<Subject, Vocabulary> vocabularies;
    for (const Meaning& meaning : kMeanings) {
      Vocabulary& vocabulary = vocabularies[meaning.subject];
      for (const std::string_view keys : meaning.keys) {
        for (const std::string_view key : splitList(keys, " ")) {
          vocabulary.emplace(key, Match{meaning.field, vocabulary.size()});
        }
      }
    }
    return vocabularies;
  }();
  return kVocabularies.at(subject);
}

/// Takes the unit off a key such as "durationindays".
void splitOffUnit(Column& column) {
  const std::string key = column.key;
  constexpr std::size_t kLongestKey = 50;
  for (std::size_t length = 3; length < key.size() && key.size() <= kLongestKey; ++length) {
    const std::string stem = key.substr(0, length);
    if (stem != "lag" && !isListed(stem, kDurationKeys)) continue;
    std::string unit = key.substr(length);
    if (unit.starts_with("in") || unit.starts_with("en")) unit.erase(0, 2);
    if (timeUnit(unit) && (unit.size() > 1 || unit == "d" || unit == "h")) {
      column.key = stem;
      column.unit = unit;
      return;
    }
  }
}

std::optional<Match> matchOf(Subject subject, std::string_view key) {
  const Vocabulary& vocabulary = vocabularyOf(subject);
  const std::string_view stem = key.substr(0, key.find_last_not_of("0123456789") + 1);
  const auto found = vocabulary.find(stem);
  if (found == vocabulary.end()) return std::nullopt;
  if (stem != key && !isRepeatable(subject, found->second.field)) return std::nullopt;
  return found->second;
}

/// Without an ID column, predecessors refer to the "Task" beside a name.
void findSpareId(Header& header) {
  if (header.subject != Subject::Tasks || header.has(Field::Id)) return;
  for (Column& column : header.columns) {
    if (!column.field && isListed(column.key, kTaskKeys)) {
      column.field = Field::Id;
      return;
    }
  }
}

bool isComplete(const Header& header) {
  const bool named = header.has(Field::Id) || header.has(Field::Name);
  switch (header.subject) {
    case Subject::Tasks:
      return (named || header.has(Field::Outline)) &&
             (header.has(Field::Duration) ||
              (header.has(Field::Start) && header.has(Field::Finish)));
    case Subject::Resources:
      return named && (header.has(Field::Capacity) || header.has(Field::Cost));
    case Subject::Links:
      return header.has(Field::Predecessors) && header.has(Field::Successors);
    case Subject::Assignments:
      return named && header.has(Field::Resources);
    case Subject::Calendars:
      return header.has(Field::Calendar) && header.has(Field::Days) && header.has(Field::Hours);
  }
  return false;
}

std::vector<Column> columnsOf(const Row& row) {
  std::vector<Column> columns(row.cells.size());
  std::transform(row.cells.begin(), row.cells.end(), columns.begin(), columnOf);
  return columns;
}

}  // namespace

Column columnOf(const Cell& cell) {
  constexpr std::size_t kLongestHeading = 100;
  Column column{cell.column, cell.text};
  if (cell.text.size() > kLongestHeading) return column;
  std::string bare = plainSigns(cell.text);
  for (std::size_t open = 0; (open = bare.find_first_of("([")) != std::string::npos;) {
    const std::size_t close = std::min(bare.find_first_of(")]", open), bare.size());
    const std::string inside = bare.substr(open + 1, close - open - 1);
    if (inside == "%") column.unit = inside;
    if (inside != "s" && timeUnit(keyOf(inside))) column.unit = keyOf(inside);
    bare.erase(open, close - open + 1);
  }
  column.key = strip(bare) == "#" ? "number" : keyOf(bare);
  // Alone, "min" and single letters more often name an estimate than a unit.
  if (column.unit.empty() && timeUnit(column.key) && column.key != "min" &&
      (column.key.size() > 1 || column.key == "h"))
    column.unit = column.key;
  if (column.unit.empty()) splitOffUnit(column);
  return column;
}

Header headerFor(Subject subject, const std::vector<Column>& columns) {
  std::map<Field, std::size_t> bestRank;
  for (const Column& column : columns) {
    if (const std::optional<Match> match = matchOf(subject, column.key)) {
      std::size_t& best = bestRank.emplace(match->field, match->rank).first->second;
      best = std::min(best, match->rank);
    }
  }
  Header header{subject, columns};
  for (Column& column : header.columns) {
    const std::optional<Match> match = matchOf(subject, column.key);
    if (match && (match->rank == bestRank[match->field] || match->field == Field::Ignored))
      column.field = match->field;
  }
  findSpareId(header);
  for (Column& column : header.columns) {
    if (column.field == Field::Remaining && !header.has(Field::Duration))
      column.field = Field::Duration;
  }
  return header;
}

std::string Column::label() const {
  return heading.empty() ? "column " + columnLetters(index) : inQuotes(heading);
}

const Column* Header::find(Field field) const {
  const auto found = std::find_if(columns.begin(), columns.end(),
                                  [field](const Column& column) { return column.field == field; });
  return found == columns.end() ? nullptr : &*found;
}

std::size_t Header::knownColumns() const {
  return std::count_if(columns.begin(), columns.end(),
                       [](const Column& column) { return column.field.has_value(); });
}

bool isRepeatable(Subject subject, Field field) {
  return subject == Subject::Tasks &&
         (field == Field::Predecessors || field == Field::Successors || field == Field::Resources ||
          field == Field::Units || field == Field::Type || field == Field::Lag ||
          field == Field::Demand || field == Field::Ignored);
}

std::optional<Header> headerOf(const Row& row) {
  const std::vector<Column> columns = columnsOf(row);
  std::optional<Header> best;
  for (const Subject subject : kSubjects) {
    Header header = headerFor(subject, columns);
    if (isComplete(header) && (!best || header.knownColumns() > best->knownColumns())) {
      best = std::move(header);
    }
  }
  return best;
}

std::size_t countHeadings(const Row& row) {
  const std::vector<Column> columns = columnsOf(row);
  std::size_t most = 0;
  for (const Subject subject : kSubjects) {
    most = std::max(most, headerFor(subject, columns).knownColumns());
  }
  return most;
}

bool isTotalLabel(std::string_view text) {
  return isListed(keyOf(text),
                  "total totals subtotal grandtotal sum summe gesamt gesamtergebnis totale totaal "
                  "итого всего 合计 合計");
}

std::optional<Setting> settingOf(std::string_view label) {
  const std::string key = keyOf(label);
  if (isListed(key, "projectname project")) return Setting::Name;
  if (isListed(key, "startdate start projectstart projectstartdate")) return Setting::Start;
  if (isListed(key, "statusdate datadate asof asofdate")) return Setting::StatusDate;
  if (key == "objective") return Setting::Objective;
  if (key == "goals") return Setting::Goals;
  if (key == "horizon") return Setting::Horizon;
  if (isListed(key, "calendar projectcalendar")) return Setting::Calendar;
  return key == "hoursperday" ? std::optional(Setting::HoursPerDay) : std::nullopt;
}

}  // namespace crewline::formats::tables
