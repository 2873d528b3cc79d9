// A library in Emscripten's form: the JavaScript side of exports.cpp.
/* global addToLibrary, stringToNewUTF8, UTF8ToString, _caudal_answer, _free, listener */

addToLibrary({
  $listener: {},

  caudal_show_progress__deps: ["$listener", "$UTF8ToString"],
  caudal_show_progress: (stage, shareDone) => listener.show?.(UTF8ToString(stage), shareDone),

  $answer__deps: ["$listener", "$stringToNewUTF8", "$UTF8ToString"],
  $answer: (request, showProgress) => {
    listener.show = showProgress;
    const text = stringToNewUTF8(request);
    const reply = _caudal_answer(text);
    _free(text);
    return UTF8ToString(reply);
  },
});
