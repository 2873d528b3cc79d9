/* The older form of EPANET's programming interface, as Caudal provides it.
 *
 * ENxxx does what EN_xxx in epanet2_2.h does, on one project that the whole process shares, and in
 * single precision. ENepanet is EN_runproject. */
#ifndef EPANET2_H
#define EPANET2_H

#include "epanet2_enums.h"

#ifndef DLLEXPORT
#define DLLEXPORT
#endif

#ifndef EN_API_FLOAT_TYPE
#define EN_API_FLOAT_TYPE float
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Projects */
int DLLEXPORT ENopen(const char* model_file, const char* report_file, const char* results_file);
int DLLEXPORT ENopenX(const char* model_file, const char* report_file, const char* results_file);
int DLLEXPORT ENinit(const char* report_file, const char* results_file, int flow_units,
                     int formula);
int DLLEXPORT ENclose(void);
int DLLEXPORT ENepanet(const char* model_file, const char* report_file, const char* results_file,
                       void (*progress)(char*));
int DLLEXPORT ENsaveinpfile(const char* file);
int DLLEXPORT ENgetcount(int what, int* count);
int DLLEXPORT ENgettitle(char* line1, char* line2, char* line3);
int DLLEXPORT ENsettitle(const char* line1, const char* line2, const char* line3);
int DLLEXPORT ENgetcomment(int object, int index, char* comment);
int DLLEXPORT ENsetcomment(int object, int index, const char* comment);
int DLLEXPORT ENgettag(int object, int index, char* tag);
int DLLEXPORT ENsettag(int object, int index, const char* tag);
int DLLEXPORT ENgetversion(int* version);
int DLLEXPORT ENgeterror(int code, char* message, int size);

/* Options */
int DLLEXPORT ENgetoption(int option, EN_API_FLOAT_TYPE* value);
int DLLEXPORT ENsetoption(int option, EN_API_FLOAT_TYPE value);
int DLLEXPORT ENgetflowunits(int* units);
int DLLEXPORT ENsetflowunits(int units);
int DLLEXPORT ENgettimeparam(int parameter, long* value);
int DLLEXPORT ENsettimeparam(int parameter, long value);
int DLLEXPORT ENgetdemandmodel(int* model, EN_API_FLOAT_TYPE* minimum, EN_API_FLOAT_TYPE* required,
                               EN_API_FLOAT_TYPE* exponent);
int DLLEXPORT ENsetdemandmodel(int model, EN_API_FLOAT_TYPE minimum, EN_API_FLOAT_TYPE required,
                               EN_API_FLOAT_TYPE exponent);
int DLLEXPORT ENgetqualtype(int* type, int* trace_node);
int DLLEXPORT ENgetqualinfo(int* type, char* chemical, char* units, int* trace_node);
int DLLEXPORT ENsetqualtype(int type, const char* chemical, const char* units,
                            const char* trace_node);

/* Nodes */
int DLLEXPORT ENaddnode(const char* id, int type, int* index);
int DLLEXPORT ENdeletenode(int index, int action);
int DLLEXPORT ENgetnodeindex(const char* id, int* index);
int DLLEXPORT ENgetnodeid(int index, char* id);
int DLLEXPORT ENsetnodeid(int index, const char* id);
int DLLEXPORT ENgetnodetype(int index, int* type);
int DLLEXPORT ENgetnodevalue(int index, int property, EN_API_FLOAT_TYPE* value);
int DLLEXPORT ENgetnodevalues(int property, EN_API_FLOAT_TYPE* values);
int DLLEXPORT ENsetnodevalue(int index, int property, EN_API_FLOAT_TYPE value);
int DLLEXPORT ENsetjuncdata(int index, EN_API_FLOAT_TYPE elevation, EN_API_FLOAT_TYPE demand,
                            const char* pattern);
int DLLEXPORT ENsettankdata(int index, EN_API_FLOAT_TYPE elevation, EN_API_FLOAT_TYPE initial_level,
                            EN_API_FLOAT_TYPE min_level, EN_API_FLOAT_TYPE max_level,
                            EN_API_FLOAT_TYPE diameter, EN_API_FLOAT_TYPE min_volume,
                            const char* volume_curve);
int DLLEXPORT ENgetcoord(int index, double* x, double* y);
int DLLEXPORT ENsetcoord(int index, double x, double y);

/* A junction's demands */
int DLLEXPORT ENadddemand(int node, EN_API_FLOAT_TYPE base, const char* pattern, const char* name);
int DLLEXPORT ENdeletedemand(int node, int demand);
int DLLEXPORT ENgetnumdemands(int node, int* count);
int DLLEXPORT ENgetdemandindex(int node, const char* name, int* demand);
int DLLEXPORT ENgetbasedemand(int node, int demand, EN_API_FLOAT_TYPE* base);
int DLLEXPORT ENsetbasedemand(int node, int demand, EN_API_FLOAT_TYPE base);
int DLLEXPORT ENgetdemandpattern(int node, int demand, int* pattern);
int DLLEXPORT ENsetdemandpattern(int node, int demand, int pattern);
int DLLEXPORT ENgetdemandname(int node, int demand, char* name);
int DLLEXPORT ENsetdemandname(int node, int demand, const char* name);

/* Links */
int DLLEXPORT ENaddlink(const char* id, int type, const char* from, const char* to, int* index);
int DLLEXPORT ENdeletelink(int index, int action);
int DLLEXPORT ENgetlinkindex(const char* id, int* index);
int DLLEXPORT ENgetlinkid(int index, char* id);
int DLLEXPORT ENsetlinkid(int index, const char* id);
int DLLEXPORT ENgetlinktype(int index, int* type);
int DLLEXPORT ENsetlinktype(int* index, int type, int action);
int DLLEXPORT ENgetlinknodes(int index, int* from, int* to);
int DLLEXPORT ENsetlinknodes(int index, int from, int to);
int DLLEXPORT ENgetlinkvalue(int index, int property, EN_API_FLOAT_TYPE* value);
int DLLEXPORT ENgetlinkvalues(int property, EN_API_FLOAT_TYPE* values);
int DLLEXPORT ENsetlinkvalue(int index, int property, EN_API_FLOAT_TYPE value);
int DLLEXPORT ENsetpipedata(int index, EN_API_FLOAT_TYPE length, EN_API_FLOAT_TYPE diameter,
                            EN_API_FLOAT_TYPE roughness, EN_API_FLOAT_TYPE minor_loss);
int DLLEXPORT ENgetpumptype(int index, int* type);
int DLLEXPORT ENgetheadcurveindex(int index, int* curve);
int DLLEXPORT ENsetheadcurveindex(int index, int curve);
int DLLEXPORT ENgetvertexcount(int index, int* count);
int DLLEXPORT ENgetvertex(int index, int vertex, double* x, double* y);
int DLLEXPORT ENsetvertex(int index, int vertex, double x, double y);
int DLLEXPORT ENsetvertices(int index, double* x, double* y, int count);

/* Patterns */
int DLLEXPORT ENaddpattern(const char* id);
int DLLEXPORT ENdeletepattern(int index);
int DLLEXPORT ENgetpatternindex(const char* id, int* index);
int DLLEXPORT ENgetpatternid(int index, char* id);
int DLLEXPORT ENsetpatternid(int index, const char* id);
int DLLEXPORT ENgetpatternlen(int index, int* count);
int DLLEXPORT ENgetpatternvalue(int index, int period, EN_API_FLOAT_TYPE* factor);
int DLLEXPORT ENsetpatternvalue(int index, int period, EN_API_FLOAT_TYPE factor);
int DLLEXPORT ENgetaveragepatternvalue(int index, EN_API_FLOAT_TYPE* mean);
int DLLEXPORT ENsetpattern(int index, EN_API_FLOAT_TYPE* factors, int count);
int DLLEXPORT ENloadpatternfile(const char* file, const char* id);

/* Curves */
int DLLEXPORT ENaddcurve(const char* id);
int DLLEXPORT ENdeletecurve(int index);
int DLLEXPORT ENgetcurveindex(const char* id, int* index);
int DLLEXPORT ENgetcurveid(int index, char* id);
int DLLEXPORT ENsetcurveid(int index, const char* id);
int DLLEXPORT ENgetcurvelen(int index, int* count);
int DLLEXPORT ENgetcurvetype(int index, int* type);
int DLLEXPORT ENsetcurvetype(int index, int type);
int DLLEXPORT ENgetcurvevalue(int index, int point, EN_API_FLOAT_TYPE* x, EN_API_FLOAT_TYPE* y);
int DLLEXPORT ENsetcurvevalue(int index, int point, EN_API_FLOAT_TYPE x, EN_API_FLOAT_TYPE y);
int DLLEXPORT ENgetcurve(int index, char* id, int* count, EN_API_FLOAT_TYPE* x,
                         EN_API_FLOAT_TYPE* y);
int DLLEXPORT ENsetcurve(int index, EN_API_FLOAT_TYPE* x, EN_API_FLOAT_TYPE* y, int count);

/* Simple controls */
int DLLEXPORT ENaddcontrol(int type, int link, EN_API_FLOAT_TYPE setting, int node,
                           EN_API_FLOAT_TYPE level, int* index);
int DLLEXPORT ENdeletecontrol(int index);
int DLLEXPORT ENgetcontrol(int index, int* type, int* link, EN_API_FLOAT_TYPE* setting, int* node,
                           EN_API_FLOAT_TYPE* level);
int DLLEXPORT ENsetcontrol(int index, int type, int link, EN_API_FLOAT_TYPE setting, int node,
                           EN_API_FLOAT_TYPE level);
int DLLEXPORT ENgetcontrolenabled(int index, int* enabled);
int DLLEXPORT ENsetcontrolenabled(int index, int enabled);

/* Rules */
int DLLEXPORT ENaddrule(char* text);
int DLLEXPORT ENdeleterule(int index);
int DLLEXPORT ENgetrule(int index, int* premises, int* then_actions, int* else_actions,
                        EN_API_FLOAT_TYPE* priority);
int DLLEXPORT ENgetruleID(int index, char* id);
int DLLEXPORT ENsetrulepriority(int index, EN_API_FLOAT_TYPE priority);
int DLLEXPORT ENgetruleenabled(int index, int* enabled);
int DLLEXPORT ENsetruleenabled(int index, int enabled);
int DLLEXPORT ENgetpremise(int rule, int premise, int* logic, int* object, int* index,
                           int* variable, int* relation, int* status, EN_API_FLOAT_TYPE* value);
int DLLEXPORT ENsetpremise(int rule, int premise, int logic, int object, int index, int variable,
                           int relation, int status, EN_API_FLOAT_TYPE value);
int DLLEXPORT ENsetpremiseindex(int rule, int premise, int index);
int DLLEXPORT ENsetpremisestatus(int rule, int premise, int status);
int DLLEXPORT ENsetpremisevalue(int rule, int premise, EN_API_FLOAT_TYPE value);
int DLLEXPORT ENgetthenaction(int rule, int action, int* link, int* status,
                              EN_API_FLOAT_TYPE* setting);
int DLLEXPORT ENsetthenaction(int rule, int action, int link, int status,
                              EN_API_FLOAT_TYPE setting);
int DLLEXPORT ENgetelseaction(int rule, int action, int* link, int* status,
                              EN_API_FLOAT_TYPE* setting);
int DLLEXPORT ENsetelseaction(int rule, int action, int link, int status,
                              EN_API_FLOAT_TYPE setting);

/* Hydraulics */
int DLLEXPORT ENsolveH(void);
int DLLEXPORT ENopenH(void);
int DLLEXPORT ENinitH(int option);
int DLLEXPORT ENrunH(long* time);
int DLLEXPORT ENnextH(long* step);
int DLLEXPORT ENcloseH(void);
int DLLEXPORT ENtimetonextevent(int* event, long* wait, int* index);
int DLLEXPORT ENsaveH(void);
int DLLEXPORT ENsavehydfile(const char* file);
int DLLEXPORT ENusehydfile(const char* file);

/* Water quality */
int DLLEXPORT ENsolveQ(void);
int DLLEXPORT ENopenQ(void);
int DLLEXPORT ENinitQ(int save);
int DLLEXPORT ENrunQ(long* time);
int DLLEXPORT ENnextQ(long* step);
int DLLEXPORT ENstepQ(long* time_left);
int DLLEXPORT ENcloseQ(void);

/* Reports */
int DLLEXPORT ENgetstatistic(int statistic, EN_API_FLOAT_TYPE* value);
int DLLEXPORT ENgetresultindex(int object, int index, int* result_index);
int DLLEXPORT ENreport(void);
int DLLEXPORT ENsetreport(const char* line);
int DLLEXPORT ENresetreport(void);
int DLLEXPORT ENsetstatusreport(int level);
int DLLEXPORT ENwriteline(const char* line);
int DLLEXPORT ENcopyreport(const char* file);
int DLLEXPORT ENclearreport(void);
int DLLEXPORT ENsetreportcallback(void (*callback)(void* user_data, void* project,
                                                   const char* line));
int DLLEXPORT ENsetreportcallbackuserdata(void* user_data);

#ifdef __cplusplus
}
#endif

#endif
