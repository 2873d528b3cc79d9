/* Steps through a model's run, and prints where and when a consumer has the least pressure. */

#include <epanet2_2.h>
#include <stdio.h>
#include <stdlib.h>

/* Codes up to 100 are warnings. */
static void check(int code) {
    char message[EN_MAXMSG + 1];
    if (code > 100) {
        EN_geterror(code, message, sizeof message);
        fprintf(stderr, "%s\n", message);
        exit(1);
    }
}

int main(int count, char** arguments) {
    if (count != 3) {
        fprintf(stderr, "usage: lowest_pressure MODEL.inp REPORT.rpt\n");
        return 2;
    }
    EN_Project project;
    int nodes, sources;
    check(EN_createproject(&project));
    check(EN_open(project, arguments[1], arguments[2], ""));
    check(EN_getcount(project, EN_NODECOUNT, &nodes));
    check(EN_getcount(project, EN_TANKCOUNT, &sources));

    char worst[EN_MAXID + 1] = "";
    double lowest = 0.0;
    long when = 0, now, step;
    check(EN_openH(project));
    check(EN_initH(project, EN_NOSAVE));
    do {
        check(EN_runH(project, &now));
        for (int junction = 1; junction <= nodes - sources; ++junction) {
            double demand, pressure;
            check(EN_getnodevalue(project, junction, EN_FULLDEMAND, &demand));
            check(EN_getnodevalue(project, junction, EN_PRESSURE, &pressure));
            if (demand > 0.0 && (worst[0] == '\0' || pressure < lowest)) {
                check(EN_getnodeid(project, junction, worst));
                lowest = pressure;
                when = now;
            }
        }
        check(EN_nextH(project, &step));
    } while (step > 0);
    check(EN_deleteproject(project));

    if (worst[0] == '\0') {
        puts("No junction has a demand");
    } else {
        printf("%s has %.1f at %ld:%02ld\n", worst, lowest, when / 3600, when / 60 % 60);
    }
    return 0;
}
