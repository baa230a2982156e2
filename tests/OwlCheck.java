// For each argument, a file of RDF/XML: whether it is in OWL 2 DL, and what HermiT makes of it.

import java.io.File;
import org.semanticweb.HermiT.Configuration;
import org.semanticweb.HermiT.Reasoner;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.profiles.OWL2DLProfile;

public class OwlCheck {
    public static void main(String[] files) throws Exception {
        for (String file : files) {
            OWLOntology ontology =
                OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(new File(file));
            for (Object violation : new OWL2DLProfile().checkOntology(ontology).getViolations())
                System.out.println(file + "\tnot DL\t" + violation.toString().replace('\n', ' '));
            Configuration settings = new Configuration();
            settings.ignoreUnsupportedDatatypes = true;  // other vocabularies have some
            Reasoner reasoner = new Reasoner(settings, ontology);
            if (!reasoner.isConsistent())
                System.out.println(file + "\tinconsistent\t");
            else if (ontology.getIndividualsInSignature().size() < 100)
                for (Object empty : reasoner.getUnsatisfiableClasses().getEntitiesMinusBottom())
                    System.out.println(file + "\tunsatisfiable\t" + empty);
            System.out.println(file + "\tchecked\t" + ontology.getLogicalAxiomCount());
        }
    }
}
