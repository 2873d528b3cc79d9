/* EPANET 2.3's programming interface, as Caudal provides it.
 *
 * Every function returns 0, a warning from 1 to 6, or an error above 100: see EN_geterror. Indices
 * count from 1, and 0 stands for no pattern or curve. Quantities are in the model's units. A buffer
 * for an ID needs EN_MAXID + 1 bytes. */
#ifndef EPANET2_2_H
#define EPANET2_2_H

#include "epanet2_enums.h"

#ifndef DLLEXPORT
#define DLLEXPORT
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct Project* EN_Project;

/* ---- Projects ---- */

/* Makes a handle with no network. Different handles may be used on different threads at once. */
int DLLEXPORT EN_createproject(EN_Project* created);
/* Closes the project if it is open, and frees the handle. */
int DLLEXPORT EN_deleteproject(EN_Project project);
/* Reads a model. With "" for the report, it goes to the standard output; with "" for the
 * results, they are kept only for EN_report. */
int DLLEXPORT EN_open(EN_Project project, const char* model_file, const char* report_file,
                      const char* results_file);
/* As EN_open, but a model with errors (code 200) stays open, with what could be read. */
int DLLEXPORT EN_openX(EN_Project project, const char* model_file, const char* report_file,
                       const char* results_file);
/* Starts an empty network, with an EN_FlowUnits and an EN_HeadLossType. */
int DLLEXPORT EN_init(EN_Project project, const char* report_file, const char* results_file,
                      int flow_units, int formula);
int DLLEXPORT EN_close(EN_Project project);
/* Opens, solves, reports and closes. `progress` may be null. */
int DLLEXPORT EN_runproject(EN_Project project, const char* model_file, const char* report_file,
                            const char* results_file, void (*progress)(char*));
int DLLEXPORT EN_saveinpfile(EN_Project project, const char* file);
/* Of an EN_CountType. */
int DLLEXPORT EN_getcount(EN_Project project, int what, int* count);
/* Each line has up to 79 bytes. */
int DLLEXPORT EN_gettitle(EN_Project project, char* line1, char* line2, char* line3);
int DLLEXPORT EN_settitle(EN_Project project, const char* line1, const char* line2,
                          const char* line3);
/* Comments belong to nodes, links, patterns and curves, and tags to the first two. `object` is
 * an EN_ObjectType, and the text has up to EN_MAXMSG bytes. */
int DLLEXPORT EN_getcomment(EN_Project project, int object, int index, char* comment);
int DLLEXPORT EN_setcomment(EN_Project project, int object, int index, const char* comment);
int DLLEXPORT EN_gettag(EN_Project project, int object, int index, char* tag);
int DLLEXPORT EN_settag(EN_Project project, int object, int index, const char* tag);
/* The version of EPANET whose interface this is: 20305. */
int DLLEXPORT EN_getversion(int* version);
/* Describes a code, in a buffer of `size` bytes. */
int DLLEXPORT EN_geterror(int code, char* message, int size);

/* ---- Options ---- */

/* Of an EN_Option. */
int DLLEXPORT EN_getoption(EN_Project project, int option, double* value);
int DLLEXPORT EN_setoption(EN_Project project, int option, double value);
/* Changing the EN_FlowUnits converts the model's data, and leaves the pressure unit. */
int DLLEXPORT EN_getflowunits(EN_Project project, int* units);
int DLLEXPORT EN_setflowunits(EN_Project project, int units);
/* Of an EN_TimeParameter. */
int DLLEXPORT EN_gettimeparam(EN_Project project, int parameter, long* value);
int DLLEXPORT EN_settimeparam(EN_Project project, int parameter, long value);
/* An EN_DemandModel, the pressures for no demand and for all of it, and the law's exponent. */
int DLLEXPORT EN_getdemandmodel(EN_Project project, int* model, double* minimum, double* required,
                                double* exponent);
int DLLEXPORT EN_setdemandmodel(EN_Project project, int model, double minimum, double required,
                                double exponent);
/* An EN_QualityType. Names have up to EN_MAXID bytes. */
int DLLEXPORT EN_getqualtype(EN_Project project, int* type, int* trace_node);
int DLLEXPORT EN_getqualinfo(EN_Project project, int* type, char* chemical, char* units,
                             int* trace_node);
int DLLEXPORT EN_setqualtype(EN_Project project, int type, const char* chemical, const char* units,
                             const char* trace_node);

/* ---- Nodes ---- */

/* Junctions come before all reservoirs and tanks, so adding one moves those up. */
int DLLEXPORT EN_addnode(EN_Project project, const char* id, int type, int* index);
/* With an EN_ActionCodeType. Later nodes move down. */
int DLLEXPORT EN_deletenode(EN_Project project, int index, int action);
int DLLEXPORT EN_getnodeindex(EN_Project project, const char* id, int* index);
int DLLEXPORT EN_getnodeid(EN_Project project, int index, char* id);
int DLLEXPORT EN_setnodeid(EN_Project project, int index, const char* id);
int DLLEXPORT EN_getnodetype(EN_Project project, int index, int* type);
/* Of an EN_NodeProperty. `values` has a place for each node, from 0. */
int DLLEXPORT EN_getnodevalue(EN_Project project, int index, int property, double* value);
int DLLEXPORT EN_getnodevalues(EN_Project project, int property, double* values);
int DLLEXPORT EN_setnodevalue(EN_Project project, int index, int property, double value);
/* Patterns and curves are named by ID, or "" for none. */
int DLLEXPORT EN_setjuncdata(EN_Project project, int index, double elevation, double demand,
                             const char* pattern);
int DLLEXPORT EN_settankdata(EN_Project project, int index, double elevation, double initial_level,
                             double min_level, double max_level, double diameter, double min_volume,
                             const char* volume_curve);
int DLLEXPORT EN_getcoord(EN_Project project, int index, double* x, double* y);
int DLLEXPORT EN_setcoord(EN_Project project, int index, double x, double y);

/* ---- A junction's demands ---- */

int DLLEXPORT EN_adddemand(EN_Project project, int node, double base, const char* pattern,
                           const char* name);
int DLLEXPORT EN_deletedemand(EN_Project project, int node, int demand);
int DLLEXPORT EN_getnumdemands(EN_Project project, int node, int* count);
int DLLEXPORT EN_getdemandindex(EN_Project project, int node, const char* name, int* demand);
int DLLEXPORT EN_getbasedemand(EN_Project project, int node, int demand, double* base);
int DLLEXPORT EN_setbasedemand(EN_Project project, int node, int demand, double base);
int DLLEXPORT EN_getdemandpattern(EN_Project project, int node, int demand, int* pattern);
int DLLEXPORT EN_setdemandpattern(EN_Project project, int node, int demand, int pattern);
/* The name that is read has up to EN_MAXID bytes. */
int DLLEXPORT EN_getdemandname(EN_Project project, int node, int demand, char* name);
int DLLEXPORT EN_setdemandname(EN_Project project, int node, int demand, const char* name);

/* ---- Links ---- */

/* Of an EN_LinkType. It comes last. */
int DLLEXPORT EN_addlink(EN_Project project, const char* id, int type, const char* from,
                         const char* to, int* index);
/* With an EN_ActionCodeType. Later links move down. */
int DLLEXPORT EN_deletelink(EN_Project project, int index, int action);
int DLLEXPORT EN_getlinkindex(EN_Project project, const char* id, int* index);
int DLLEXPORT EN_getlinkid(EN_Project project, int index, char* id);
int DLLEXPORT EN_setlinkid(EN_Project project, int index, const char* id);
int DLLEXPORT EN_getlinktype(EN_Project project, int index, int* type);
/* Unless a pipe only gains or loses its check valve, the link is deleted and added anew, and
 * `index` is changed. */
int DLLEXPORT EN_setlinktype(EN_Project project, int* index, int type, int action);
int DLLEXPORT EN_getlinknodes(EN_Project project, int index, int* from, int* to);
int DLLEXPORT EN_setlinknodes(EN_Project project, int index, int from, int to);
/* Of an EN_LinkProperty. `values` has a place for each link, from 0. */
int DLLEXPORT EN_getlinkvalue(EN_Project project, int index, int property, double* value);
int DLLEXPORT EN_getlinkvalues(EN_Project project, int property, double* values);
int DLLEXPORT EN_setlinkvalue(EN_Project project, int index, int property, double value);
int DLLEXPORT EN_setpipedata(EN_Project project, int index, double length, double diameter,
                             double roughness, double minor_loss);
/* An EN_PumpType. */
int DLLEXPORT EN_getpumptype(EN_Project project, int index, int* type);
int DLLEXPORT EN_getheadcurveindex(EN_Project project, int index, int* curve);
int DLLEXPORT EN_setheadcurveindex(EN_Project project, int index, int curve);
/* The bends of a link on the map. */
int DLLEXPORT EN_getvertexcount(EN_Project project, int index, int* count);
int DLLEXPORT EN_getvertex(EN_Project project, int index, int vertex, double* x, double* y);
int DLLEXPORT EN_setvertex(EN_Project project, int index, int vertex, double x, double y);
int DLLEXPORT EN_setvertices(EN_Project project, int index, double* x, double* y, int count);

/* ---- Patterns ---- */

/* It starts with the one factor 1. */
int DLLEXPORT EN_addpattern(EN_Project project, const char* id);
int DLLEXPORT EN_deletepattern(EN_Project project, int index);
int DLLEXPORT EN_getpatternindex(EN_Project project, const char* id, int* index);
int DLLEXPORT EN_getpatternid(EN_Project project, int index, char* id);
int DLLEXPORT EN_setpatternid(EN_Project project, int index, const char* id);
int DLLEXPORT EN_getpatternlen(EN_Project project, int index, int* count);
int DLLEXPORT EN_getpatternvalue(EN_Project project, int index, int period, double* factor);
int DLLEXPORT EN_setpatternvalue(EN_Project project, int index, int period, double factor);
int DLLEXPORT EN_getaveragepatternvalue(EN_Project project, int index, double* mean);
int DLLEXPORT EN_setpattern(EN_Project project, int index, double* factors, int count);
/* Takes a factor from each line that starts with a number. Adds the pattern if it is new. */
int DLLEXPORT EN_loadpatternfile(EN_Project project, const char* file, const char* id);

/* ---- Curves ---- */

/* It starts with the one point (1, 1). Each x must be above the one before. */
int DLLEXPORT EN_addcurve(EN_Project project, const char* id);
int DLLEXPORT EN_deletecurve(EN_Project project, int index);
int DLLEXPORT EN_getcurveindex(EN_Project project, const char* id, int* index);
int DLLEXPORT EN_getcurveid(EN_Project project, int index, char* id);
int DLLEXPORT EN_setcurveid(EN_Project project, int index, const char* id);
int DLLEXPORT EN_getcurvelen(EN_Project project, int index, int* count);
/* An EN_CurveType. */
int DLLEXPORT EN_getcurvetype(EN_Project project, int index, int* type);
int DLLEXPORT EN_setcurvetype(EN_Project project, int index, int type);
int DLLEXPORT EN_getcurvevalue(EN_Project project, int index, int point, double* x, double* y);
/* A point beyond the last is added. */
int DLLEXPORT EN_setcurvevalue(EN_Project project, int index, int point, double x, double y);
int DLLEXPORT EN_getcurve(EN_Project project, int index, char* id, int* count, double* x,
                          double* y);
int DLLEXPORT EN_setcurve(EN_Project project, int index, double* x, double* y, int count);

/* ---- Simple controls ---- */

/* Of an EN_ControlType. `setting` may be EN_SET_OPEN or EN_SET_CLOSED. `level` is a tank's
 * level, a junction's pressure, or a time in seconds. */
int DLLEXPORT EN_addcontrol(EN_Project project, int type, int link, double setting, int node,
                            double level, int* index);
int DLLEXPORT EN_deletecontrol(EN_Project project, int index);
int DLLEXPORT EN_getcontrol(EN_Project project, int index, int* type, int* link, double* setting,
                            int* node, double* level);
/* With a link of 0, disables the control and changes nothing else. */
int DLLEXPORT EN_setcontrol(EN_Project project, int index, int type, int link, double setting,
                            int node, double level);
int DLLEXPORT EN_getcontrolenabled(EN_Project project, int index, int* enabled);
int DLLEXPORT EN_setcontrolenabled(EN_Project project, int index, int enabled);

/* ---- Rules ---- */

/* Takes lines as in a model's [RULES], and does not change them. */
int DLLEXPORT EN_addrule(EN_Project project, char* text);
int DLLEXPORT EN_deleterule(EN_Project project, int index);
int DLLEXPORT EN_getrule(EN_Project project, int index, int* premises, int* then_actions,
                         int* else_actions, double* priority);
int DLLEXPORT EN_getruleID(EN_Project project, int index, char* id);
int DLLEXPORT EN_setrulepriority(EN_Project project, int index, double priority);
int DLLEXPORT EN_getruleenabled(EN_Project project, int index, int* enabled);
int DLLEXPORT EN_setruleenabled(EN_Project project, int index, int enabled);
/* `logic` is 3 for OR, and otherwise 2. Then come an EN_RuleObject and its index, an
 * EN_RuleVariable, an EN_RuleOperator, and an EN_RuleStatus or else 0 and a value. Times are in
 * seconds. */
int DLLEXPORT EN_getpremise(EN_Project project, int rule, int premise, int* logic, int* object,
                            int* index, int* variable, int* relation, int* status, double* value);
int DLLEXPORT EN_setpremise(EN_Project project, int rule, int premise, int logic, int object,
                            int index, int variable, int relation, int status, double value);
int DLLEXPORT EN_setpremiseindex(EN_Project project, int rule, int premise, int index);
int DLLEXPORT EN_setpremisestatus(EN_Project project, int rule, int premise, int status);
int DLLEXPORT EN_setpremisevalue(EN_Project project, int rule, int premise, double value);
/* An action has an EN_RuleStatus and the setting EN_MISSING, or the status -1 and a setting. */
int DLLEXPORT EN_getthenaction(EN_Project project, int rule, int action, int* link, int* status,
                               double* setting);
int DLLEXPORT EN_setthenaction(EN_Project project, int rule, int action, int link, int status,
                               double setting);
int DLLEXPORT EN_getelseaction(EN_Project project, int rule, int action, int* link, int* status,
                               double* setting);
int DLLEXPORT EN_setelseaction(EN_Project project, int rule, int action, int link, int status,
                               double setting);

/* ---- Hydraulics ---- */

/* Solves the whole duration, and keeps every step for water quality and the results file. */
int DLLEXPORT EN_solveH(EN_Project project);
/* Or step by step: open, init with an EN_InitHydOption, run and next until the step is 0,
 * close. Values may be changed at any point; nodes and links cannot be added or deleted. */
int DLLEXPORT EN_openH(EN_Project project);
int DLLEXPORT EN_initH(EN_Project project, int option);
int DLLEXPORT EN_runH(EN_Project project, long* time);
int DLLEXPORT EN_nextH(EN_Project project, long* step);
int DLLEXPORT EN_closeH(EN_Project project);
/* The wait for the next EN_TimestepEvent, and the node or control that causes it. */
int DLLEXPORT EN_timetonextevent(EN_Project project, int* event, long* wait, int* index);
/* Writes the results file from the kept steps, without water quality. */
int DLLEXPORT EN_saveH(EN_Project project);
/* Writes the kept steps to a file, or takes them from one in place of solving. */
int DLLEXPORT EN_savehydfile(EN_Project project, const char* file);
int DLLEXPORT EN_usehydfile(EN_Project project, const char* file);

/* ---- Water quality ---- */

/* Runs over the kept steps, and writes the results file. */
int DLLEXPORT EN_solveQ(EN_Project project);
/* Or step by step, over kept steps or beside open hydraulics. `save` is EN_SAVE or EN_NOSAVE.
 * EN_nextQ moves on by a hydraulic step, and EN_stepQ by a quality step. */
int DLLEXPORT EN_openQ(EN_Project project);
int DLLEXPORT EN_initQ(EN_Project project, int save);
int DLLEXPORT EN_runQ(EN_Project project, long* time);
int DLLEXPORT EN_nextQ(EN_Project project, long* step);
int DLLEXPORT EN_stepQ(EN_Project project, long* time_left);
int DLLEXPORT EN_closeQ(EN_Project project);

/* ---- Reports ---- */

/* Of an EN_AnalysisStatistic. */
int DLLEXPORT EN_getstatistic(EN_Project project, int statistic, double* value);
/* The index that a node or link had in the last run, or 0 if it is newer. */
int DLLEXPORT EN_getresultindex(EN_Project project, int object, int index, int* result_index);
/* Adds the saved results to the report. */
int DLLEXPORT EN_report(EN_Project project);
/* Takes a line as in a model's [REPORT]. */
int DLLEXPORT EN_setreport(EN_Project project, const char* line);
int DLLEXPORT EN_resetreport(EN_Project project);
/* An EN_StatusReport. */
int DLLEXPORT EN_setstatusreport(EN_Project project, int level);
int DLLEXPORT EN_writeline(EN_Project project, const char* line);
int DLLEXPORT EN_copyreport(EN_Project project, const char* file);
int DLLEXPORT EN_clearreport(EN_Project project);
/* Until the project is closed, hands the report's lines to a function in place of the file. */
int DLLEXPORT EN_setreportcallback(EN_Project project,
                                   void (*callback)(void* user_data, void* project,
                                                    const char* line));
int DLLEXPORT EN_setreportcallbackuserdata(EN_Project project, void* user_data);

#ifdef __cplusplus
}
#endif

#endif
