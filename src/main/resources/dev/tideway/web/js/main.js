/** Puts the dashboard together. */
import { mountMap } from "./map/map.js";
import { mountDownload } from "./panels/download.js";
import { mountEditor } from "./panels/editor.js";
import { mountEtaChart } from "./panels/eta-chart.js";
import { mountFleetTable } from "./panels/fleet-table.js";
import { mountFirstSteps } from "./panels/first-steps.js";
import { mountHeader } from "./panels/header.js";
import { mountLatencyChart } from "./panels/latency-chart.js";
import { mountLinks } from "./panels/links.js";
import { mountLists } from "./panels/lists.js";
import { mountOrders } from "./panels/orders.js";
import { mountPlayback } from "./panels/playback.js";
import { mountPreview } from "./panels/preview.js";
import { mountSignIn, signIn } from "./panels/sign-in.js";
import { mountSkills } from "./panels/skills.js";
import { mountSources } from "./panels/sources.js";
import { mountTimeline } from "./panels/timeline.js";
import { mountUpload } from "./panels/upload.js";
import { mountVehicleCard } from "./panels/vehicle-card.js";
import { state, update, watch } from "./store.js";
import { listen } from "./stream.js";

/** The address names the chosen vehicle, so that it survives a reload and can be passed on. */
function keepChoiceInAddress() {
  const read = () =>
    update({ chosenId: new URLSearchParams(location.hash.slice(1)).get("vehicle") });
  read();
  addEventListener("hashchange", read);
  watch(["chosenId"], () => {
    const { chosenId } = state;
    const hash = chosenId === null ? "" : `#${new URLSearchParams({ vehicle: chosenId })}`;
    history.replaceState(null, "", location.pathname + hash);
  });
}

keepChoiceInAddress();
const map = mountMap();
mountHeader();
mountSignIn();
mountFirstSteps();
mountTimeline();
mountPlayback();
mountFleetTable(map);
mountLists(map);
mountLinks(map);
mountSkills();
mountSources();
mountVehicleCard(map);
mountOrders();
mountEtaChart();
mountLatencyChart();
mountDownload();
mountEditor();
mountPreview();
mountUpload();
listen(signIn);
