const MAX_ID_CHARACTERS = 64;

/** Why this text cannot be a robot's id, if it cannot. */
export function idFault(id: string): string | undefined {
  const characters = [...id].length;
  if (characters < 1 || characters > MAX_ID_CHARACTERS) {
    return `must have from 1 to ${MAX_ID_CHARACTERS} characters, not ${characters}`;
  }
  return /[\p{Control}\p{Surrogate}]/u.test(id) ? "must not contain control characters or lone surrogates" : undefined;
}
