// Numbers for a reader who does not program, and so with no exponents.

export const counted = (number) => number.toLocaleString("en");
export const several = (number, word) => `${counted(number)} ${word}${number === 1 ? "" : "s"}`;

// An amount of evidence, given as a number or as Python wrote it.
export function plain(amount) {
  const value = Number(amount);
  if (value > 0 && value < 0.001) return "<0.001";
  return value < 1e9 ? value.toFixed(3) : counted(value);
}

// The same, as it reads within a sentence.
export const inWords = (amount) => plain(amount).replace("<", "less than ");

// The reason why a report was cut. Its amounts follow the word "only"; the rest may be names.
export const plainReason = (text = "") =>
  text.replace(/only (\d[\d.]*e[-+]\d+)(?=[,;]|$)/g, (_, amount) =>
    amount < 1 ? inWords(amount) : `only ${counted(Number(amount))}`,
  );
