// Uses the page of a replay in Firefox, and then looks for faults in the layout of every screen at each size.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import puppeteer from "puppeteer-core";

const SIZES = [[320, 568], [568, 320], [390, 844], [844, 390], [768, 1024], [1024, 768], [1440, 900]];
const PATIENCE_MS = 90_000;
const OFFLINE = { "network.dns.disabled": true, "network.proxy.type": 0, "app.normandy.enabled": false };

const browser = await puppeteer.launch(
  { browser: "firefox", executablePath: process.env.FIREFOX, extraPrefsFirefox: OFFLINE, timeout: PATIENCE_MS });
const replay = spawn(process.env.RTPITCH, ["replay", "duet.wav", "--voices", "2", "--no-port", "--monitor", "0"]);
try {
  const page = await browser.newPage();
  const faults = [];
  page.setDefaultTimeout(PATIENCE_MS);
  page.on("pageerror", (error) => faults.push(error.message));
  await page.setViewport({ width: 1024, height: 768 });
  await page.goto(await secretAddress());
  await perform(page);
  for (const [width, height] of SIZES) {
    await page.setViewport({ width, height });
    faults.push(...await page.evaluate(`${readFileSync("layout-faults.js", "utf8")}\nfaultsOnEveryScreen()`));
    await page.screenshot({ path: `${width}x${height}.png` });
  }
  assert.deepEqual(faults, []);
  console.log(`${await browser.version()}: no faults at ${SIZES.length} sizes`);
} finally {
  replay.kill("SIGINT");
  await browser.close();
}

async function secretAddress() {
  let said = "";
  for await (const text of replay.stderr.iterator({ destroyOnReturn: false })) {
    said += text;
    const address = /http:\/\/[\d.:]+\/\w+\//.exec(said);
    if (address) {
      return address[0];
    }
  }
  throw new Error(said);
}

async function perform(page) {
  const until = (selector, pattern) => page.waitForFunction(
    `${pattern}.test(document.querySelector(${JSON.stringify(selector)})?.textContent ?? "")`, { polling: 100 });

  await until("#cards", /D3/);
  await page.click("[data-setting=transpose] [value='1']");
  await until("#cards", /E♭3/);
  await page.click("#open-panel");
  await page.click("#tabs [value=patches]");
  await page.type("#save-name", "Wolfgang's second encore, with the organ");
  await page.keyboard.press("Enter");
  await until("#saved", /encore/);
  await page.click("#saved .ask");
  await page.click("#saved .keep");
  await page.click("#saved .add");
  await page.click("[data-key='add guitar']");
  await until("#notice", /number 2/);
  await page.click("#open-stage");
  await until("#stage-next", /Guitar/);
  await page.keyboard.press("PageDown");
  await until("#stage-patch", /2.\sGuitar/);
  await page.keyboard.press("PageUp");
  await until("#stage-patch", /encore/);
  await page.keyboard.press("Escape");
  await page.click("#mode-choice [value=review]");
  await until("#report", /Player 1/);
  await page.click("#mode-choice [value=live]");
}
