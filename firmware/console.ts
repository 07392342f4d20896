/**
 * Prints a line, where that is safe. The S3's and the C3's console is on USB, and printing there with no cable has
 * locked a chip up. So they print only once `listening = true` has been typed there.
 */
export function say(line: string): void {
  if (global.listening || !"ESP32S3_IDF4 ESP32C3_IDF4".split(" ").includes(process.env.BOARD)) print(line);
}
