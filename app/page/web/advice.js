// The library's messages name flags. Here they name the controls that stand for them.

const ADVICE = [
  [/\. The columns are .*$/s, ""],
  [/--column ROLE=HEADING|--column(?![ \w])/g, "the chooser over a column"],
  [/--column (\w+)=HEADING/g, (_, role) => `choosing “${roleName(role)}” over a column`],
  [/--column (\w+)=(\w+)/g, (_, role, column) => `“${roleName(role)}” for column ${column}`],
  [/; give “/g, "; choose “"],
  [/--capacity NAME=N( or --resources FILE)?/g, "a figure under “Limits and costs”"],
  [/--start (DATE|[\d-]+(T[\d:]+)?)/g, "“Another start date”"],
  [/give --date-order dmy or mdy/g, "say below whether the day or the month is first"],
  [/--repeated-rows crew/g, "the choice under the table’s rows"],
  [/give the code page with --encoding/g, "choose the file’s language below"],
];

function inPageWords(message) {
  return ADVICE.reduce((text, [flag, words]) => text.replace(flag, words), message);
}
